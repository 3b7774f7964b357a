package org.rollcall.rpki.judge;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rollcall.rpki.Hash;
import org.rollcall.rpki.object.Manifest.FileAndHash;
import org.rollcall.rpki.state.Authority;
import org.rollcall.rpki.state.CaMemory;
import org.rollcall.rpki.state.CaReport;
import org.rollcall.rpki.state.CaReport.Standing;
import org.rollcall.rpki.state.Content.Revocations;
import org.rollcall.rpki.state.Finding;
import org.rollcall.rpki.state.Finding.Code;
import org.rollcall.rpki.state.Summary;
import org.rollcall.rpki.state.Trail;

/** Judges one CA on the source that its certificate names, and decides which copy relying parties are left with. */
final class CaJudge {
    private final Authority authority;
    private final Issuer issuer;
    private final List<Issuer> paths;
    private final Crls crls;
    private final PointFiles files;
    private final String source;
    private final Map<String, Summary> issued;
    private final CaMemory memory;
    private final Moment moment;
    private final long now;
    private final Deadline deadline;
    private final Succession succession;
    private final Examination examination;
    private final List<Finding> findings = new ArrayList<>();

    /** @param paths one for each of its certificates, the chosen one first */
    CaJudge(List<Issuer> paths, PointFiles files, CaMemory memory, Moment moment, Deadline deadline) {
        this.authority = paths.get(0).authority();
        this.paths = paths;
        this.issuer = paths.get(0);
        this.files = files;
        this.source = moment.sourceOf(authority);
        this.memory = memory;
        this.moment = moment;
        this.now = moment.now();
        this.deadline = deadline;
        files.verify(source, issuer);
        this.issued = files.issuedBy(source, authority.key());
        this.succession = new Succession(memory.sequence(), authority, file -> files.find(file, source), now);
        NewestCrl newestCrl = moment.policy().allOrNothing()
                ? null
                : NewestCrl.among(issued, memory.trail().newestCrl(), file -> files.find(file, source), issuer, now);
        this.crls = new Crls(issuer, files, source, newestCrl);
        this.examination = new Examination(crls, issued, succession, moment, deadline);
    }

    /** A CA certified in one repository is not missing from another until that one has been fetched again. */
    boolean isPending() {
        OptionalLong fetched = moment.fetched().apply(source);
        return fetched.isEmpty()
                || (!source.equals(Moment.LOCAL)
                        && fetched.getAsLong() <= memory.expectedSince()
                        && !examination.isManifestServed());
    }

    /** Notes the manifests that came and went within this fetch, and judges nothing. */
    CaMemory follow() {
        examination.followIntermediates(crls.revocations(cached()));
        return memory.judged(succession.sequence(), memory.accepted(), memory.payloads());
    }

    private @Nullable Edition cached() {
        CaMemory.Accepted accepted = memory.accepted();
        return accepted == null
                ? null
                : Edition.of(accepted.manifest().file(), files.find(accepted.manifest(), source));
    }

    CaVerdict judge(List<String> otherIssuers) {
        CaMemory.Accepted accepted = memory.accepted();
        Edition cached = cached();
        Edition current = examination.examine(cached);
        findings.addAll(examination.findings());
        boolean failed = current == null
                || findings.stream().anyMatch(finding -> finding.code().failsFetch());
        if (current != null && !failed) {
            if (accepted == null || !accepted.manifest().equals(current.file())) {
                accepted = new CaMemory.Accepted(current.file(), now);
            }
            cached = current;
            expiring(current);
        }
        Edition judged = current != null ? current : cached;
        Products listed = judged == null ? null : listed(judged, current == null ? null : examination.exactly());
        if (judged != null && listed != null) {
            findings.addAll(ProductFindings.of(
                    judged, crls.listedBy(judged), succession.sequence().duties(), listed));
        }
        findings.addAll(succession.standing());

        Products inUse;
        if (cached == null || !moment.policy().allOrNothing()) {
            inUse = whateverIsServed(current);
        } else {
            inUse = listed != null && cached == judged ? listed : listed(cached, null);
        }
        Standing standing = standing(failed, cached);
        List<CaReport.RoaFile> unused =
                files.served(source).hasRoas(authority.key()) ? inUse.unused(issued) : List.of();
        Hash payloads = inUse.payloadDigest();
        CaReport report = new CaReport(
                authority.point(),
                authority.key(),
                memory.identity(),
                otherIssuers,
                standing,
                examination.described(),
                inUse(cached, current, accepted),
                isPending() ? List.of() : findings,
                succession.sequence().sightings(),
                payloads.equals(memory.payloads()) ? null : inUse.roas,
                paths.stream().map(Issuer::authority).toList(),
                unused,
                new CaReport.Others(inUse.aspas, inUse.routers, inUse.contact));
        return new CaVerdict(
                authority,
                source,
                memory.judged(succession.sequence(), accepted, payloads)
                        .with(new Trail(
                                memory.trail().told(),
                                crls.ever() == null ? null : crls.ever().file())),
                report,
                current,
                examination.accountedFor(),
                examination.exactly() != null,
                inUse);
    }

    private void expiring(Edition edition) {
        Ending end = ending(edition);
        long margin = (long) ((end.time() - edition.content().thisUpdate())
                * moment.settings().expiringShare());
        deadline.at(end.time() - margin);
        if (margin > 0 && now >= end.time() - margin) {
            findings.add(Finding.of(Code.MANIFEST_EXPIRING, end.words()));
        }
    }

    private Ending ending(Edition edition) {
        return Ending.of(
                edition,
                crls.listedBy(edition),
                paths.stream().map(Issuer::authority).toList());
    }

    /**
     * The products that a manifest lists, as far as their bytes are known.
     *
     * @param found each entry's file, if all have been looked up already
     */
    private Products listed(Edition edition, @Nullable List<Summary> found) {
        Summary crl = moment.policy().allOrNothing() ? crls.listedBy(edition) : crls.newest();
        Products products =
                new Products(paths, issuer.revocations(crl), edition.ee().crl(), edition.clamp(now), now, deadline);
        List<FileAndHash> entries = edition.content().files();
        for (int i = 0; i < entries.size(); i++) {
            FileAndHash entry = entries.get(i);
            Summary file = found == null ? files.find(entry, source) : found.get(i);
            if (file != null && !entry.file().equals(edition.ee().crl())) {
                products.add(entry.file(), file);
            }
        }
        return products;
    }

    /**
     * RFC 6486 §6 goes on using what is served. Under RFC 9286 this is no longer usable, but with no good copy it
     * still tells what is at stake, and which children to monitor.
     */
    private Products whateverIsServed(@Nullable Edition current) {
        Edition limit = moment.policy().allOrNothing() ? current : null;
        Revocations crl = issuer.revocations(
                crls.ever() != null
                        ? crls.newest()
                        : issuer.newestCrl(issued.values(), Long.MAX_VALUE).orElse(null));
        Products products = new Products(paths, crl, "", limit == null ? now : limit.clamp(now), now, deadline);
        Stream<String> names = limit == null
                ? issued.keySet().stream().sorted()
                : limit.content().files().stream().map(FileAndHash::file);
        names.forEach(name -> {
            Summary file = issued.get(name);
            if (file != null) {
                products.add(name, file);
            }
        });
        return products;
    }

    private Standing standing(boolean failed, @Nullable Edition cached) {
        if (!failed) {
            return Standing.CURRENT;
        }
        if (!moment.policy().allOrNothing() && !isPending()) {
            return Standing.WARNED;
        }
        if (cached != null && now <= until(cached)) {
            deadline.at(until(cached) + 1);
            return Standing.CACHED;
        }
        return isPending() ? Standing.PENDING : Standing.FAILED;
    }

    private long until(Edition edition) {
        return ending(edition).time();
    }

    private CaReport.@Nullable InUse inUse(
            @Nullable Edition cached, @Nullable Edition current, CaMemory.@Nullable Accepted accepted) {
        if (cached != null && accepted != null) {
            return new CaReport.InUse(cached.number(), accepted.at(), until(cached), cached.crl(), cached.instance());
        }
        // Relying parties had a manifest that was already stale when it was first seen here.
        return current != null && until(current) < now
                ? new CaReport.InUse(current.number(), 0, until(current), current.crl())
                : null;
    }
}
