package org.rollcall.schemas.view;

import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** Every alert code, with its severity, its source in the RFCs, and what to do about it. */
public enum AlertCode {
    MANIFEST_MISSING(
            Alerts.CRITICAL,
            "RFC 6486 §6.2",
            "Ask the CA to publish a valid manifest, and its repository whether the file was removed."),
    MANIFEST_INVALID(
            Alerts.CRITICAL,
            "RFC 6486 §6.3",
            "Ask the CA to issue a new manifest. If it did not publish this one, keep the evidence."),
    MANIFEST_STALE(
            Alerts.CRITICAL,
            "RFC 6486 §6.4",
            "Check that the CA's signer runs and can reach its publication server, then have it reissue."),
    MANIFEST_PREMATURE(Alerts.WARNING, "RFC 6486 §6.4", "Check this monitor's clock, then the CA's."),
    FILES_UNLISTED(
            Alerts.WARNING,
            "RFC 6486 §6.5",
            "If the files are wanted, have the CA reissue its manifest; otherwise have them withdrawn."),
    FILES_MISSING(
            Alerts.CRITICAL,
            "RFC 6486 §6.5",
            "Have the CA publish the files again, and ask the repository who removed them."),
    HASH_MISMATCH(
            Alerts.CRITICAL,
            "RFC 6486 §6.6",
            "Have the CA publish its files again. An earlier version suggests a restore or a replay."),
    MANIFEST_NUMBER_REGRESSED(
            Alerts.CRITICAL,
            "RFC 9286 §4.2.1",
            "Keep the evidence. Have the CA issue a manifest above the highest number, or rename it."),
    MANIFEST_NUMBER_REUSED(
            Alerts.CRITICAL,
            "RFC 9286 §4.2.1",
            "Have the CA issue the next number, and check that only one signer is running."),
    MANIFEST_TIME_REGRESSED(
            Alerts.CRITICAL,
            "RFC 9286 §4.2.1",
            "Check the CA's clock, and have it issue a manifest with a later thisUpdate."),
    MANIFEST_NUMBER_GAP(
            Alerts.INFO,
            "RFC 9286 §4.2.1",
            "Nothing, unless it recurs over RRDP, where every manifest should be seen."),
    MANIFEST_RENAMED(Alerts.WARNING, "RFC 9981 §2", "Confirm with the CA that it meant to restart its numbering."),
    MANIFEST_NUMBER_EXHAUSTED(Alerts.WARNING, "RFC 9981 §1", "Have the CA move to a new manifest name or a new key."),
    MANIFEST_EXPIRING(
            Alerts.WARNING, "RFC 9286 §5.2", "Check that the CA's signer runs, before the manifest goes stale."),
    CRL_MISSING(Alerts.CRITICAL, "RFC 9286 §6", "Have the CA issue a manifest that lists its CRL."),
    CRL_INVALID(Alerts.CRITICAL, "RFC 6487 §5", "Have the CA issue a new CRL and manifest."),
    CRL_STALE(Alerts.CRITICAL, "RFC 9286 §4.4", "Have the CA issue a new CRL and manifest, with the same nextUpdate."),
    OUT_OF_SCOPE(Alerts.WARNING, "RFC 6486 §6.1", "Have the CA drop the entries; it lists another CA's objects."),
    LISTED_TWICE(
            Alerts.WARNING,
            "RFC 6486 §6.1",
            "Have the CA that did not issue the files reissue its manifest without them."),
    OBJECT_INVALID(
            Alerts.WARNING,
            "RFC 6487 §7.2",
            "Have the CA reissue or withdraw the objects. For an overclaim, check the parent's certificate."),
    DEVIATION(Alerts.INFO, "RFC 9286", "Tell the CA when convenient; stricter validators may refuse these objects."),
    AUTHORITY_REMOVED(Alerts.INFO, "RFC 6487 §7.2", "Nothing if it was planned; otherwise ask the parent CA."),
    PAYLOAD_LOST(
            Alerts.CRITICAL,
            "RFC 8211 §2",
            "Check that the routes are still valid, and ask whoever controls the named object."),
    REPOSITORY_UNREACHABLE(
            Alerts.WARNING, "RFC 8182 §3.4.5", "Check this monitor's network, then tell the repository's operator."),
    RRDP_DESYNC(
            Alerts.WARNING,
            "RFC 9697 §3",
            "Tell the repository's operator; relying parties may hold different content."),
    VIEWS_DIVERGE(
            Alerts.WARNING,
            "RFC 8182 §3.3",
            "Tell the repository's operator which files differ between RRDP and rsync."),
    TRUST_ANCHOR_INVALID(
            Alerts.CRITICAL, "RFC 8630 §3", "Check that the TAL is current, then tell the trust anchor's operator."),
    PIPELINE_SILENT(
            Alerts.CRITICAL, "", "Check that ingest and the validator run and reach Kafka. Nothing is being judged."),
    POINT_QUARANTINED(
            Alerts.WARNING,
            "",
            "Tell the CA or the repository's operator. If the content is honest, raise --budget-scale."),
    CLOCK_WRONG(Alerts.WARNING, "", "Set this machine's clock right. The monitor follows it by itself."),
    TRUST_ANCHOR_SUCCESSOR(
            Alerts.INFO, "RFC 9691 §5", "Confirm the new key with the trust anchor's operator, and get its new TAL."),
    PAYLOAD_ADDED(
            Alerts.WARNING,
            "RFC 8211 §2",
            "If nobody of yours made this ROA, have it removed, and check who can log in to the CA's portal."),
    PAYLOAD_EXPIRING(Alerts.WARNING, "RFC 6487 §4.6", "Have the ROA or the certificate renewed before it ends."),
    ROUTE_INVALID(
            Alerts.CRITICAL,
            "RFC 6811 §2",
            "Networks that filter on the RPKI drop these routes. Publish a ROA for each, or remove the one that covers them."),
    MASS_FAILURE(
            Alerts.CRITICAL,
            "",
            "Tell the repository's operator; the cause is likely one signer or one publication server."),
    MASS_WITHDRAWAL(
            Alerts.CRITICAL, "RFC 8211 §2", "Ask the repository's or registry's operator whether this was meant."),
    SPLIT_VIEW(
            Alerts.CRITICAL,
            "RFC 9286 §4.2.1",
            "Keep both manifests, and ask the CA which it issued. Its key signed two, or the peer is not telling the truth."),
    PEER_DISAGREES(
            Alerts.WARNING,
            "",
            "Find out which side is behind with 'rollcall compare', and whether it can reach the repository.");

    private static final Map<String, AlertCode> BY_TEXT =
            Arrays.stream(values()).collect(Collectors.toMap(AlertCode::text, code -> code));

    private final String severity;
    private final String reference;
    private final String advice;

    AlertCode(String severity, String reference, String advice) {
        this.severity = severity;
        this.reference = reference;
        this.advice = advice;
    }

    public static Optional<AlertCode> of(String text) {
        return Optional.ofNullable(BY_TEXT.get(text));
    }

    public static String adviceFor(String text) {
        return of(text).map(code -> code.advice).orElse("");
    }

    public String text() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** Whether it costs only what the files that it names would have given. */
    public boolean isAboutFiles() {
        return this == OBJECT_INVALID || this == FILES_UNLISTED || this == OUT_OF_SCOPE || this == LISTED_TWICE;
    }

    public String severity() {
        return severity;
    }

    public String reference() {
        return reference;
    }
}
