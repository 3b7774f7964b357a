package org.rollcall.history.opinion;

import static java.util.stream.Collectors.joining;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rollcall.rpki.Uris;
import org.rollcall.schemas.Text;
import org.rollcall.schemas.avro.CaStatus;
import org.rollcall.schemas.avro.FindingRecord;
import org.rollcall.schemas.avro.Standing;
import org.rollcall.schemas.view.AlertCode;
import org.rollcall.schemas.view.Ca;
import org.rollcall.schemas.view.CaTree;
import org.rollcall.schemas.view.Payloads;
import org.rollcall.schemas.view.Vrp;

/** Says why a tree that Rollcall has judged has something, or lacks it: which CA, which manifest, which rule. */
public final class Explainer {
    private final CaTree tree;
    private final Map<Vrp, Origin> origins = new HashMap<>();
    private final Map<Long, Ca> customers = new HashMap<>();
    private final Map<String, Ca> routers = new HashMap<>();

    private @Nullable PrefixHolders holders;

    private record Origin(Ca ca, String file, boolean valid) {}

    /** @param ca null if no CA of the tree has anything to do with it */
    public record Why(@Nullable Ca ca, String text) {}

    public Explainer(CaTree tree, List<Difference> differences) {
        this.tree = tree;
        Set<Vrp> wanted = differences.stream()
                .flatMap(each -> each instanceof Difference.OfVrp vrp ? Stream.of(vrp.vrp()) : Stream.empty())
                .collect(Collectors.toSet());
        boolean keys = differences.stream().anyMatch(Difference.OfRouterKey.class::isInstance);
        for (Ca ca : tree.all()) {
            note(ca, tree.unused(ca), false, wanted);
            note(ca, tree.payloads(ca), true, wanted);
            ca.customers().forEach(customer -> customers.put(customer, ca));
            if (keys) {
                ca.status().getRouterKeys().forEach(key -> routers.put(key.getKeyId(), ca));
            }
        }
    }

    private void note(Ca ca, Payloads vrps, boolean valid, Set<Vrp> wanted) {
        for (int i = 0; i < vrps.size() && !wanted.isEmpty(); i++) {
            if (wanted.contains(vrps.get(i))) {
                origins.merge(
                        vrps.get(i),
                        new Origin(ca, vrps.file(i), valid),
                        (one, other) -> one.valid && tree.isUsable(one.ca) ? one : other);
            }
        }
    }

    public Why explain(Difference difference) {
        if (difference instanceof Difference.OfVrp vrp) {
            Origin origin = origins.get(vrp.vrp());
            if (origin == null) {
                return absence(vrp.vrp());
            }
            return new Why(origin.ca, origin.valid ? state(origin.ca, origin.file) : refusal(origin.ca, origin.file));
        }
        Ca ca = difference instanceof Difference.OfManifest manifest
                ? tree.get(manifest.ca())
                : difference instanceof Difference.OfAspa aspa
                        ? customers.get(aspa.customer())
                        : routers.get(
                                ((Difference.OfRouterKey) difference).key().keyId());
        return new Why(ca, ca == null ? "Nothing valid in the source has it." : state(ca, ""));
    }

    /** No ROA was read that has it. That may be because one is missing, or lies below a CA that fails. */
    private Why absence(Vrp vrp) {
        PrefixHolders known = holders == null ? new PrefixHolders(tree) : holders;
        holders = known;
        String none = "No ROA that could be reached in the source has it.";
        Ca ca = known.of(vrp.prefix())
                .or(() -> tree.locators().stream()
                        .flatMap(tal -> Stream.concat(Stream.of(tal), tree.children(tal).stream()))
                        .filter(top -> !top.hasUsableCopy())
                        .findFirst())
                .orElse(null);
        if (ca == null) {
            return new Why(null, "No ROA in the source has it, and no CA there is certified for its prefix.");
        }
        return new Why(
                ca,
                tree.isUsable(ca)
                        ? none + " The lowest CA for its prefix is at " + ca.point() + ", with manifest "
                                + ca.status().getAcceptedNumber() + "." + findings(ca, FindingRecord::getFailsFetch)
                        : none + " " + state(ca, ""));
    }

    private String state(Ca ca, String file) {
        CaStatus status = ca.status();
        if (tree.isUsable(ca)) {
            return (file.isEmpty() ? "It is valid" : file + " is valid") + " under manifest "
                    + status.getAcceptedNumber() + " at " + ca.point() + "."
                    + findings(ca, FindingRecord::getFailsFetch);
        }
        Ca broken = tree.ancestors(ca).stream()
                .filter(above -> !above.hasUsableCopy())
                .findFirst()
                .orElse(ca);
        Ca parent = tree.get(broken.issuer());
        return broken.standing() == Standing.REMOVED && parent != null
                ? refusal(parent, Uris.fileName(broken.status().getCertificate()))
                : broken.point() + broken.status().getManifest() + " cannot be used."
                        + findings(broken, FindingRecord::getFailsFetch);
    }

    private static String refusal(Ca ca, String file) {
        return ca.point() + file + " is not used."
                + findings(
                        ca,
                        finding -> finding.getFailsFetch()
                                || (finding.getFiles().contains(file)
                                        && !finding.getCode().equals("deviation")));
    }

    private static String findings(Ca ca, Predicate<FindingRecord> wanted) {
        return ca.status().getFindings().stream()
                .filter(wanted)
                .map(finding -> " " + finding.getCode()
                        + AlertCode.of(finding.getCode())
                                .map(code -> " (" + code.reference() + ")")
                                .orElse("")
                        + (finding.getDetail().isEmpty() ? "." : ": " + Text.cut(finding.getDetail(), 500)))
                .collect(joining());
    }
}
