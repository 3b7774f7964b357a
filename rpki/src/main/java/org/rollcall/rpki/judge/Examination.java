package org.rollcall.rpki.judge;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.rollcall.rpki.Policy;
import org.rollcall.rpki.object.Flaw;
import org.rollcall.rpki.state.Authority;
import org.rollcall.rpki.state.CaReport;
import org.rollcall.rpki.state.Content;
import org.rollcall.rpki.state.Content.Revocations;
import org.rollcall.rpki.state.FileChange;
import org.rollcall.rpki.state.Finding;
import org.rollcall.rpki.state.Finding.Code;
import org.rollcall.rpki.state.Summary;

/** Chooses the manifest that a CA serves, and puts it to the tests of RFC 9286 §6 and to the CA's history. */
final class Examination {
    private final Authority authority;
    private final Issuer issuer;
    private final Crls crls;
    private final Map<String, Summary> served;
    private final Map<String, Summary> issued;
    private final Succession succession;
    private final Policy policy;
    private final long now;
    private final Deadline deadline;
    private final List<Finding> findings = new ArrayList<>();
    private final Set<String> accountedFor = new HashSet<>();
    private CaReport.@Nullable Served described;
    private @Nullable List<Summary> exactly;

    Examination(Crls crls, Map<String, Summary> issued, Succession succession, Moment moment, Deadline deadline) {
        this.issuer = crls.issuer();
        this.authority = issuer.authority();
        this.crls = crls;
        this.served = crls.files().served(crls.source());
        this.issued = issued;
        this.succession = succession;
        this.policy = moment.policy();
        this.now = moment.now();
        this.deadline = deadline;
    }

    boolean isManifestServed() {
        return served.containsKey(authority.manifestName());
    }

    List<Finding> findings() {
        return findings;
    }

    /** The manifests that were examined, which are not to be reported again as unlisted. */
    Set<String> accountedFor() {
        return accountedFor;
    }

    /** See {@link ManifestTests#exactly}. */
    @Nullable
    List<Summary> exactly() {
        return exactly;
    }

    CaReport.@Nullable Served described() {
        return described;
    }

    /** Raises what is wrong with the served manifest, and returns it if the directory can be held to it. */
    @Nullable
    Edition examine(@Nullable Edition cached) {
        followIntermediates(crls.revocations(cached));
        watch(served.get(authority.manifestName()));
        ManifestChoice choice =
                ManifestChoice.among(served, issued.keySet(), issuer, issuer.revocations(crls.newest()), now);
        accountedFor.addAll(choice.refused().keySet());
        Edition edition = choice.current();
        if (edition == null || !choice.refused().isEmpty()) {
            refuse(choice.refused(), edition != null);
        }
        if (edition == null) {
            // Under the rules of 2012 a replayed manifest is invalid, for the newest CRL revokes it; it is a replay
            // too.
            Edition named = Edition.of(authority.manifestName(), served.get(authority.manifestName()));
            if (named != null
                    && crls.ever() != null
                    && ManifestChoice.refusal(named.summary(), issuer, Revocations.NONE, now)
                            .isEmpty()) {
                succession.conflict(named).ifPresent(findings::add);
            }
            succession.replayUnderFormerName(this::signed).ifPresent(findings::add);
            return null;
        }
        watch(edition.summary());
        accountedFor.add(edition.file().file());
        ManifestTests tests = new ManifestTests(edition, served, now);
        described = tests.describe();
        exactly = tests.exactly();
        // A replayed manifest's EE is revoked and its files differ; the replay is the cause, and the one alert.
        Optional<Finding> conflict = succession.conflict(edition);
        if (conflict.isPresent()) {
            succession.pass(edition);
            findings.add(conflict.get());
            tests.time().ifPresent(findings::add);
            if (policy.allOrNothing()) {
                return null;
            }
            // RFC 6486 knows no such conflict, and goes on to its own tests.
            findings.addAll(tests.files(succession));
            return edition;
        }
        Summary crl = crls.ever() != null ? crls.newest() : tests.listedCrl();
        watch(crl);
        if (issuer.revocations(crl).revokes(edition.ee().serial())
                || (!crls.supersedes(crl, cached)
                        && crls.revocations(cached).revokes(edition.ee().serial()))) {
            succession.pass(edition);
            refuse(new TreeMap<>(Map.of(edition.file().file(), List.of(Issuer.revoked(edition.ee())))), false);
            return null;
        }
        // Relying parties never validated a premature manifest, so the CA may still follow it with an earlier
        // thisUpdate.
        if (now < edition.content().thisUpdate()) {
            succession.pass(edition);
        } else {
            succession.advance(edition, crl != null && issuer.isOwnCrl(crl) ? issuer.revocations(crl) : null);
        }
        tests.time().ifPresent(findings::add);
        findings.addAll(tests.files(succession));
        tests.crl(issuer, crl).ifPresent(findings::add);
        return edition;
    }

    /** The manifest of that name, if this CA really signed it. */
    private @Nullable Edition signed(String name) {
        Summary file = issued.get(name);
        return file != null
                        && ManifestChoice.refusal(file, issuer, Revocations.NONE, now)
                                .isEmpty()
                ? Edition.of(name, file)
                : null;
    }

    void followIntermediates(Revocations cachedCrl) {
        for (FileChange change : crls.files().intermediates(crls.source())) {
            Edition passed =
                    change.name().equals(authority.manifestName()) ? Edition.of(change.name(), change.summary()) : null;
            if (passed == null
                    || !ManifestChoice.refusal(passed.summary(), issuer, cachedCrl, now)
                            .isEmpty()) {
                continue;
            }
            if (passed.content().thisUpdate() <= now
                    && succession.conflict(passed).isEmpty()) {
                succession.advance(passed, null);
            } else {
                succession.pass(passed);
            }
        }
    }

    /** RFC 6486 §4.4 treats an invalid manifest as absent; §6.3 applies only where a valid one is known. */
    private void refuse(SortedMap<String, List<Flaw>> refused, boolean validServed) {
        if (refused.isEmpty()) {
            findings.add(Finding.of(Code.MANIFEST_MISSING, authority.manifestName() + " is not served."));
        } else {
            boolean known = validServed || succession.sequence().highest() != null;
            findings.add(Finding.of(known ? Code.MANIFEST_INVALID : Code.MANIFEST_MISSING, refused));
        }
    }

    private void watch(@Nullable Summary file) {
        if (file != null && file.issuance() != null) {
            deadline.window(file.issuance().notBefore(), file.issuance().notAfter());
            if (file.content() instanceof Content.Listing listing) {
                deadline.window(
                        listing.manifest().thisUpdate(), listing.manifest().nextUpdate());
            }
        }
    }
}
