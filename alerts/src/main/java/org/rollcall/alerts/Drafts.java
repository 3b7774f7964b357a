package org.rollcall.alerts;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import org.rollcall.schemas.Text;
import org.rollcall.schemas.avro.AlertEvent;
import org.rollcall.schemas.avro.CaStatus;
import org.rollcall.schemas.avro.Condition;
import org.rollcall.schemas.avro.FindingRecord;
import org.rollcall.schemas.avro.Impact;
import org.rollcall.schemas.avro.RepositoryStatus;
import org.rollcall.schemas.avro.Standing;
import org.rollcall.schemas.view.AlertCode;
import org.rollcall.schemas.view.Alerts;
import org.rollcall.schemas.view.Ca;
import org.rollcall.schemas.view.CaTree;
import org.rollcall.schemas.view.StatusView;

/** Words what is wrong with a CA or a repository now. */
final class Drafts {
    private static final String UNREACHABLE = AlertCode.REPOSITORY_UNREACHABLE.text();
    private static final String EXPIRING = AlertCode.MANIFEST_EXPIRING.text();
    private static final String QUARANTINED = AlertCode.POINT_QUARANTINED.text();
    /** What time alone does to a repository that cannot be fetched. */
    private static final Set<String> AGEING = Set.of(
            EXPIRING,
            AlertCode.MANIFEST_STALE.text(),
            AlertCode.CRL_STALE.text(),
            AlertCode.TRUST_ANCHOR_INVALID.text());

    private final StatusView view;
    private final CaTree tree;
    private final Stakes stakes;
    private final Episodes episodes;

    Drafts(StatusView view, Stakes stakes, Episodes episodes) {
        this.view = view;
        this.tree = view.tree();
        this.stakes = stakes;
        this.episodes = episodes;
    }

    /** Whether nothing new comes from it: it cannot be fetched, or what it serves is set aside. */
    boolean isUnreachable(String repository) {
        RepositoryStatus status = view.repositories().get(repository);
        return status != null
                && status.getConditions().stream()
                        .anyMatch(condition -> condition.getCode().equals(UNREACHABLE)
                                || (condition.getCode().equals(QUARANTINED)
                                        && status.getLastSuccess() != status.getLastAttempt()));
    }

    List<Draft> of(Ca ca) {
        if (!ca.hasFindings()) {
            return List.of();
        }
        CaStatus status = ca.status();
        List<Draft> drafts = new ArrayList<>();
        for (FindingRecord finding : status.getFindings()) {
            if (!isGrouped(ca, finding)) {
                AlertCode.of(finding.getCode()).ifPresent(code -> drafts.add(of(ca, status, code, finding)));
            }
        }
        return drafts;
    }

    /** A fault that was known before the outage stays the CA's own. */
    private boolean isGrouped(Ca ca, FindingRecord finding) {
        return AGEING.contains(finding.getCode())
                && isUnreachable(ca.repository())
                && episodes.find(ca.id(), finding.getCode()).isEmpty();
    }

    private Draft of(Ca ca, CaStatus status, AlertCode code, FindingRecord finding) {
        List<Ca> subtree = tree.subtree(ca);
        boolean loses = finding.getFailsFetch();
        long lostAt = loses || code == AlertCode.MANIFEST_EXPIRING || code == AlertCode.POINT_QUARANTINED
                ? Math.min(status.getUsableUntil(), tree.endAbove(ca))
                : 0;
        StringJoiner detail = new StringJoiner(" ").add(finding.getDetail());
        if (loses && ca.standing() == Standing.CACHED) {
            detail.add("Relying parties with a cache keep "
                    + (ca.isLocator() ? "the earlier certificate" : "manifest " + status.getAcceptedNumber())
                    + " until " + Text.time(lostAt) + ".");
        }
        if (loses && subtree.size() > 1) {
            detail.add("Suspect below it: " + Text.count(subtree.size() - 1, "CA") + ".");
        }
        AlertEvent event = Draft.blank(
                code,
                ca.isLocator() ? status.getCertificate() : ca.point(),
                finding.getFiles(),
                finding.getFileCount(),
                detail.toString().strip(),
                code.isAboutFiles()
                        ? stakes.ofFiles(ca, finding.getFiles())
                        : stakes.of(
                                subtree,
                                lostAt,
                                code == AlertCode.AUTHORITY_REMOVED
                                        || !code.severity().equals(Alerts.INFO)));
        event.setReasons(finding.getReasons());
        boolean vanished = event.getImpact().getVrps() > 0
                && (code == AlertCode.OBJECT_INVALID
                        || ((loses || code == AlertCode.POINT_QUARANTINED) && ca.standing() == Standing.FAILED));
        if (vanished) {
            event.setSeverity(Alerts.CRITICAL);
        }
        return new Draft(
                finding.getEpisode(),
                locate(event, ca),
                ((loses || vanished) && lostAt == 0) || code == AlertCode.AUTHORITY_REMOVED,
                List.of());
    }

    /** An alert at a CA whose sentence lists VRPs or routes, where others list files. */
    AlertEvent listing(AlertCode code, Ca ca, List<String> items, int count, String detail, Impact impact) {
        AlertEvent event = locate(Draft.blank(code, ca.point(), List.of(), 0, detail, impact), ca);
        event.setMessage(Wording.message(code, requireNonNullElse(event.getPublicationPoint(), ""), items, count));
        return event;
    }

    AlertEvent locate(AlertEvent event, Ca ca) {
        CaStatus status = ca.status();
        event.setPublicationPoint(ca.isLocator() ? directory(status.getCertificate()) : ca.point());
        event.setTrustAnchor(ca.trustAnchor());
        event.setRepository(ca.repository());
        event.setCaKeyId(orNull(ca.keyId()));
        event.setManifest(orNull(status.getManifest()));
        event.setManifestNumber(orNull(status.getManifestNumber()));
        event.setPath(tree.ancestors(ca).stream()
                .filter(above -> !above.isLocator())
                .map(Ca::point)
                .toList());
        return event;
    }

    List<Draft> of(RepositoryStatus repository) {
        if (repository.getConditions().isEmpty()) {
            return List.of();
        }
        List<Ca> hosted = hostedBy(repository.getRepository());
        Set<Ca> dependent = new LinkedHashSet<>();
        for (Ca ca : hosted) {
            if (!dependent.contains(ca)) {
                dependent.addAll(tree.subtree(ca));
            }
        }
        List<Draft> drafts = new ArrayList<>();
        for (Condition condition : repository.getConditions()) {
            AlertCode.of(condition.getCode())
                    .ifPresent(code ->
                            drafts.add(of(repository.getRepository(), code, condition.getDetail(), hosted, dependent)));
        }
        return drafts;
    }

    private Draft of(String repository, AlertCode code, String cause, List<Ca> hosted, Set<Ca> dependent) {
        boolean unreachable = code == AlertCode.REPOSITORY_UNREACHABLE
                || (code == AlertCode.POINT_QUARANTINED && isUnreachable(repository));
        String uri = hosted.stream()
                .filter(Ca::isLocator)
                .findFirst()
                .map(tal -> tal.status().getCertificate())
                .orElse(repository);
        long lostAt = !unreachable
                ? 0
                : hosted.stream()
                        .mapToLong(Ca::usableUntil)
                        .filter(until -> until > 0)
                        .min()
                        .orElse(0);
        long aged = !unreachable
                ? 0
                : hosted.stream()
                        .filter(ca -> (ca.standing() == Standing.PENDING && ca.usableUntil() > 0)
                                || (ca.hasFindings()
                                        && ca.status().getFindings().stream()
                                                .anyMatch(finding -> isGrouped(ca, finding)
                                                        && !finding.getCode().equals(EXPIRING))))
                        .count();
        String consequence = aged == 0
                ? ""
                : hosted.get(0).isLocator()
                        ? " No valid certificate is known for this trust anchor."
                        : " Gone stale meanwhile: " + Text.count(aged, "publication point") + ".";
        AlertEvent event = Draft.blank(
                code,
                uri,
                List.of(),
                0,
                cause + consequence,
                stakes.of(dependent, lostAt, code != AlertCode.DEVIATION));
        if (code == AlertCode.DEVIATION) {
            event.setMessage(uri + " departs from RRDP in a way that is tolerated.");
            event.setReference("RFC 8182 §3.5");
        }
        event.setSeverity(aged > 0 ? Alerts.CRITICAL : code.severity());
        event.setRepository(repository);
        event.setPublicationPoint(directory(uri));
        event.setTrustAnchor(hosted.isEmpty() ? null : hosted.get(0).trustAnchor());
        return Draft.of(event);
    }

    List<Ca> hostedBy(String repository) {
        return tree.hostedBy(repository).stream()
                .filter(ca -> ca.standing() != Standing.REMOVED)
                .toList();
    }

    private static @Nullable String directory(String uri) {
        return orNull(uri.substring(0, uri.lastIndexOf('/') + 1));
    }

    private static @Nullable String orNull(String text) {
        return text.isEmpty() ? null : text;
    }
}
