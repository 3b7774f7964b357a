package org.rollcall.rpki.judge;

import static java.util.stream.Collectors.joining;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.rollcall.rpki.Hash;
import org.rollcall.rpki.object.Flaw;
import org.rollcall.rpki.object.Manifest;
import org.rollcall.rpki.object.Manifest.FileAndHash;
import org.rollcall.rpki.object.Reason;
import org.rollcall.rpki.state.CaReport;
import org.rollcall.rpki.state.Content;
import org.rollcall.rpki.state.Finding;
import org.rollcall.rpki.state.Finding.Code;
import org.rollcall.rpki.state.Summary;

/** RFC 6486 §6.1, steps 2 to 4, and the CRL: a valid manifest against the clock and the directory. */
final class ManifestTests {
    private static final int ROWS = 100;
    private static final int SOUND_ROWS = 8;
    private static final int EXPLAINED = 5;

    private final Edition edition;
    private final Map<String, Summary> served;
    private final long now;
    /** The entries that are not served as listed, and the first few that are. */
    private final List<CaReport.Row> rows = new ArrayList<>();

    private final List<Summary> matching;

    ManifestTests(Edition edition, Map<String, Summary> served, long now) {
        this.edition = edition;
        this.served = served;
        this.now = now;
        matching = new ArrayList<>(edition.content().files().size());
        for (FileAndHash entry : edition.content().files()) {
            Summary file = served.get(entry.file());
            boolean matches = file != null && file.hash().equals(entry.hash());
            if (matches) {
                matching.add(file);
            }
            if (!matches || matching.size() <= SOUND_ROWS) {
                rows.add(new CaReport.Row(entry.file(), entry.hash(), file == null ? null : file.hash()));
            }
        }
    }

    /** The listed files in their order, if the directory holds them, the manifest and nothing else; otherwise null. */
    @Nullable
    List<Summary> exactly() {
        int entries = edition.content().files().size();
        return matching.size() == entries
                        && served.size() == entries + 1
                        && edition.summary().flaws().stream()
                                .noneMatch(flaw -> flaw.reason() == Reason.MANIFEST_DUPLICATE)
                ? matching
                : null;
    }

    /** RFC 9286 §6.3 gives no grace period. */
    Optional<Finding> time() {
        Manifest manifest = edition.content();
        if (now < manifest.thisUpdate()) {
            return Optional.of(Finding.of(
                    Code.MANIFEST_PREMATURE,
                    "Manifest " + manifest.number() + " has thisUpdate " + Instant.ofEpochSecond(manifest.thisUpdate())
                            + "."));
        }
        return now > manifest.nextUpdate()
                ? Optional.of(Finding.of(
                        Code.MANIFEST_STALE,
                        "Manifest " + manifest.number() + " had nextUpdate "
                                + Instant.ofEpochSecond(manifest.nextUpdate()) + "."))
                : Optional.empty();
    }

    /** RFC 9286 §6.4 and §6.5. */
    List<Finding> files(Succession succession) {
        List<String> missing = new ArrayList<>();
        SortedMap<String, Hash> mismatching = new TreeMap<>();
        for (CaReport.Row row : rows) {
            Hash found = row.found();
            if (found == null) {
                missing.add(row.name());
            } else if (!found.equals(row.listed())) {
                mismatching.put(row.name(), found);
            }
        }
        List<Finding> findings = new ArrayList<>();
        if (!missing.isEmpty()) {
            findings.add(Finding.of(Code.FILES_MISSING, missing, ""));
        }
        if (!mismatching.isEmpty()) {
            // RFC 6486 §6.6 weighs a superseded version differently from bytes never seen.
            findings.add(Finding.of(
                    Code.HASH_MISMATCH,
                    mismatching.keySet(),
                    mismatching.entrySet().stream()
                            .limit(EXPLAINED)
                            .map(file -> file.getKey()
                                    + succession
                                            .lastListing(file.getValue())
                                            .map(number ->
                                                    " is the earlier version that manifest " + number + " listed.")
                                            .orElse(" matches no earlier manifest that was seen."))
                            .collect(joining(" "))));
        }
        return findings;
    }

    /** The listed CRL, if it is served with the listed hash. */
    @Nullable
    Summary listedCrl() {
        FileAndHash entry = edition.crl();
        Summary file = entry == null ? null : served.get(entry.file());
        return entry != null && file != null && file.hash().equals(entry.hash()) ? file : null;
    }

    /** RFC 9286 §6. A CRL that starts or ends with its manifest is no second fault. */
    Optional<Finding> crl(Issuer issuer, @Nullable Summary crl) {
        if (issuer.authority().subject().multiUse()) {
            return Optional.empty();
        }
        String name = edition.ee().crl();
        if (edition.crl() == null) {
            return Optional.of(Finding.of(
                    Code.CRL_MISSING,
                    List.of(name),
                    "The manifest does not list " + name + ", which its EE certificate names."));
        }
        if (crl == null) {
            return Optional.empty();
        }
        boolean current = time().isEmpty();
        List<Flaw> flaws = Flaw.fatal(
                current ? issuer.flaws(crl, Content.Revocations.NONE, now) : issuer.signingFlaws(crl), issuer.policy());
        if (flaws.isEmpty() && !(crl.content() instanceof Content.Revocations)) {
            flaws = List.of(Flaw.of(Reason.CONTENT_TYPE, "a CRL", "another kind of file"));
        }
        return flaws.isEmpty()
                ? Optional.empty()
                : Optional.of(Finding.of(
                        flaws.stream().allMatch(flaw -> flaw.reason() == Reason.STALE)
                                ? Code.CRL_STALE
                                : Code.CRL_INVALID,
                        name,
                        flaws));
    }

    CaReport.Served describe() {
        Manifest manifest = edition.content();
        return new CaReport.Served(
                manifest.number(),
                manifest.thisUpdate(),
                manifest.nextUpdate(),
                manifest.files().size(),
                List.copyOf(rows.subList(0, Math.min(ROWS, rows.size()))));
    }
}
