package org.rollcall.rpki.judge;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rollcall.rpki.Hash;
import org.rollcall.rpki.KeyId;
import org.rollcall.rpki.Limits;
import org.rollcall.rpki.Tal;
import org.rollcall.rpki.object.Flaw;
import org.rollcall.rpki.object.Reason;
import org.rollcall.rpki.object.Reason.Weight;
import org.rollcall.rpki.state.Authority;
import org.rollcall.rpki.state.CaReport;
import org.rollcall.rpki.state.Content;
import org.rollcall.rpki.state.Issuance;
import org.rollcall.rpki.state.Summary;

/** Validates a set of files against their CA, and sorts them into payloads, children and faults. */
final class Products {
    /** With these flaws alone, a certificate is still the CA's own word on where its child is. */
    private static final Set<Reason> VOIDING =
            EnumSet.of(Reason.EXPIRED, Reason.NOT_YET_VALID, Reason.REVOKED, Reason.OVERCLAIM);

    final List<CaReport.RoaFile> roas = new ArrayList<>();
    final List<Children.Certified> children = new ArrayList<>();
    final SortedMap<String, List<Flaw>> invalid = new TreeMap<>();
    final SortedMap<String, List<Flaw>> deviations = new TreeMap<>();
    final List<String> outOfScope = new ArrayList<>();
    final List<CaReport.AspaFile> aspas = new ArrayList<>(0);
    final List<CaReport.RouterFile> routers = new ArrayList<>(0);
    /** At most one, by its TAK's name. */
    final Map<String, Content.Successor> successors = new HashMap<>(0);

    final Content.Revocations crl;
    String contact = "";

    private final Issuer issuer;
    private final List<Issuer> paths;
    private final String crlName;
    private final long time;
    private final long now;
    private final Deadline deadline;
    private final MessageDigest payloads = Hash.digest("SHA-256");
    private long delegatedRanges;
    private boolean sawTak;

    /**
     * @param paths one for each of the CA's certificates; a product is valid if one of them covers it
     * @param time when to validate, which is {@code now} unless the manifest's window lies elsewhere
     */
    Products(List<Issuer> paths, Content.Revocations crl, String crlName, long time, long now, Deadline deadline) {
        this.issuer = paths.get(0);
        this.paths = paths;
        this.crl = crl;
        this.crlName = crlName;
        this.time = time;
        this.now = now;
        this.deadline = deadline;
    }

    void add(String name, Summary file) {
        Issuance issuance = file.issuance();
        if (issuance != null && !issuer.issued(file) && isWellFormed(file)) {
            outOfScope.add(name);
            return;
        }
        List<Flaw> flaws = issuer.flaws(file, crl, time);
        if (issuance != null) {
            deadline.window(issuance.notBefore(), issuance.notAfter());
            if (!crlName.isEmpty()
                    && !issuance.crl().isEmpty()
                    && !issuance.crl().equals(crlName)) {
                flaws.add(Flaw.of(Reason.OTHER_CRL, crlName, issuance.crl()));
            }
        }
        // RFC 9691 §2.3, §4: one TAK, and only at a trust anchor's own point.
        if (file.content() instanceof Content.Successor
                && (sawTak || !issuer.authority().issuer().startsWith(Tal.POINT_PREFIX))) {
            flaws.add(Flaw.of(
                    Reason.TAK_PLACE, "one TAK, issued by a trust anchor", sawTak ? "a second" : "one of another CA"));
        }
        List<Flaw> fatal = Flaw.fatal(flaws, issuer.policy());
        List<Issuer> covering = covering(file, fatal);
        if (covering.isEmpty()) {
            invalid.put(name, fatal);
            if (file.content() instanceof Content.Subject
                    && issuance != null
                    && fatal.stream().allMatch(flaw -> VOIDING.contains(flaw.reason()))) {
                delegate(issuer.certify(file, name).as(Authority.VOID));
            }
            return;
        }
        tolerate(name, flaws);
        if (file.content() instanceof Content.Origins origins) {
            int excluded = IntStream.range(0, paths.size())
                    .filter(i -> !covering.contains(paths.get(i)))
                    .map(i -> 1 << i)
                    .sum();
            roas.add(new CaReport.RoaFile(
                    name,
                    origins.roa(),
                    excluded,
                    issuance == null ? 0 : issuance.notBefore(),
                    issuance == null ? 0 : issuance.notAfter()));
            digest(name + "/" + excluded, file);
        } else if (file.content() instanceof Content.Providers providers && issuance != null) {
            aspas.add(new CaReport.AspaFile(providers.aspa(), issuance.notAfter()));
        } else if (file.content() instanceof Content.Router router && issuance != null) {
            routers.add(new CaReport.RouterFile(router, issuance.resources(), issuance.notAfter()));
        } else if (file.content() instanceof Content.Contact record) {
            contact = contact.isEmpty() ? record.text() : contact;
        } else if (file.content() instanceof Content.Successor next) {
            sawTak = true;
            if (!next.key().equals(KeyId.NONE)) {
                successors.put(name, next);
            }
        } else if (file.content() instanceof Content.Subject && issuance != null && now <= issuance.notAfter()) {
            if (covering.size() == 1 || issuer.authority().isVoid()) {
                delegate(covering.get(0).certify(file, name));
            } else {
                delegateAlongEach(covering, file, name);
            }
        }
    }

    /** Paths that differ in their keys or their resources give the child a variant each. */
    private void delegateAlongEach(List<Issuer> covering, Summary file, String name) {
        Set<String> variants = new HashSet<>();
        for (Issuer path : covering) {
            Children.Certified child = path.certify(file, name);
            String variant = Long.toHexString(child.authority().lineage())
                    + Integer.toHexString(
                            child.authority().resources().describe().toList().hashCode());
            if (variants.add(variant)) {
                delegate(variants.size() == 1 ? child : child.as(variant));
            }
        }
    }

    /** @param fatal under the first path */
    private List<Issuer> covering(Summary file, List<Flaw> fatal) {
        Issuance issuance = file.issuance();
        if (paths.size() == 1 || issuance == null) {
            return fatal.isEmpty() ? paths : List.of();
        }
        return issuer.pathFlaws(file, issuance).containsAll(fatal)
                ? paths.stream()
                        .filter(path -> path.pathFlaws(file, issuance).isEmpty())
                        .toList()
                : List.of();
    }

    /** The ROAs among these that the CA really signed, and that are not in use. */
    List<CaReport.RoaFile> unused(Map<String, Summary> issued) {

        Set<String> used = roas.stream().map(CaReport.RoaFile::name).collect(Collectors.toSet());
        List<CaReport.RoaFile> unused = new ArrayList<>(0);
        issued.keySet().stream()
                .filter(name -> name.endsWith("roa") && !used.contains(name))
                .sorted()
                .forEachOrdered(name -> {
                    Summary file = requireNonNull(issued.get(name));
                    if (file.content() instanceof Content.Origins origins
                            && file.flaws().stream()
                                    .map(Flaw::reason)
                                    .noneMatch(
                                            Set.of(Reason.BAD_SIGNATURE, Reason.CMS_SIGNATURE, Reason.CMS_DIGEST)
                                                    ::contains)) {
                        unused.add(new CaReport.RoaFile(name, origins.roa()));
                        digest("/" + name, file);
                    }
                });
        return unused;
    }

    private void digest(String name, Summary file) {
        payloads.update(name.getBytes(UTF_8));
        payloads.update(file.hash().bytes());
    }

    private void delegate(Children.Certified child) {
        if (delegatedRanges + child.ranges() <= Limits.DELEGATED_RANGES) {
            delegatedRanges += child.ranges();
            children.add(child);
        } else if (!child.authority().isVoid()) {
            invalid.put(
                    child.fileName(),
                    List.of(Flaw.of(
                            Reason.LIMIT_EXCEEDED,
                            "at most " + Limits.DELEGATED_RANGES + " ranges delegated by one CA",
                            "more")));
        }
    }

    /** Another CA's object names its own point, so its location says nothing more. */
    private boolean isWellFormed(Summary file) {
        return Flaw.fatal(file.flaws(), issuer.policy()).stream()
                .allMatch(flaw -> flaw.reason() == Reason.WRONG_LOCATION);
    }

    void tolerate(String name, List<Flaw> flaws) {
        List<Flaw> tolerated = Flaw.weighing(flaws, Weight.DEVIATION, issuer.policy());
        if (!tolerated.isEmpty()) {
            deviations.merge(
                    name,
                    tolerated,
                    (x, y) -> Stream.concat(x.stream(), y.stream()).toList());
        }
    }

    long delegatedRanges() {
        return delegatedRanges;
    }

    /** Call once, after the last file. */
    Hash payloadDigest() {
        return Hash.fromBytes(payloads.digest());
    }
}
