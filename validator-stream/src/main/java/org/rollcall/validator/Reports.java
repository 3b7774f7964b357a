package org.rollcall.validator;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.rollcall.rpki.Hash;
import org.rollcall.rpki.Policy;
import org.rollcall.rpki.object.Manifest;
import org.rollcall.rpki.object.Roa;
import org.rollcall.rpki.resource.Family;
import org.rollcall.rpki.resource.IpPrefix;
import org.rollcall.rpki.resource.Resources;
import org.rollcall.rpki.state.Authority;
import org.rollcall.rpki.state.CaMemory;
import org.rollcall.rpki.state.CaReport;
import org.rollcall.rpki.state.Finding;
import org.rollcall.rpki.state.Sequence;
import org.rollcall.schemas.avro.AspaRecord;
import org.rollcall.schemas.avro.CaStatus;
import org.rollcall.schemas.avro.CertificatePath;
import org.rollcall.schemas.avro.Difference;
import org.rollcall.schemas.avro.FindingRecord;
import org.rollcall.schemas.avro.FindingsRecord;
import org.rollcall.schemas.avro.ListingRow;
import org.rollcall.schemas.avro.ManifestFile;
import org.rollcall.schemas.avro.ManifestSeen;
import org.rollcall.schemas.avro.PayloadPart;
import org.rollcall.schemas.avro.RouterKey;
import org.rollcall.schemas.avro.Standing;
import org.rollcall.schemas.avro.VrpRecord;
import org.rollcall.schemas.view.Ca;
import org.rollcall.schemas.view.Payloads;
import org.rollcall.schemas.view.Prefix;

/** The judge's reports as records of {@code rpki.findings}. */
public final class Reports {
    /** File names may fill this much of a record, which leaves room for the rest under 1 MB. */
    private static final int NAME_BYTES = 600_000;

    private static final int DEVIATING_FILES = 50;
    private static final int HASH_SHOWN = 8;
    private static final int RESOURCES = 100;
    private static final int ASPAS = 2000;
    private static final int PROVIDERS = 20_000;
    private static final int ROUTER_KEYS = 300;

    private Reports() {}

    public static void publish(CaReport report, Policy policy, Consumer<FindingsRecord> out) {
        String id = Authority.caId(report.point(), report.key());
        List<CaReport.RoaFile> roas = report.roas();
        if (roas != null) {
            parts(id, roas).forEach(part -> out.accept(new FindingsRecord(part)));
            if (!report.unused().isEmpty()) {
                parts(Ca.unusedId(id), report.unused()).forEach(part -> out.accept(new FindingsRecord(part)));
            }
        }
        out.accept(new FindingsRecord(status(id, report, policy)));
    }

    private static List<PayloadPart> parts(String id, List<CaReport.RoaFile> roas) {
        int count = roas.stream().mapToInt(file -> file.roa().prefixes().size()).sum();
        CaReport.RoaFile[] files = new CaReport.RoaFile[count];
        Roa.Entry[] entries = new Roa.Entry[count];
        int next = 0;
        for (CaReport.RoaFile file : roas) {
            for (Roa.Entry entry : file.roa().prefixes()) {
                files[next] = file;
                entries[next++] = entry;
            }
        }
        return Payloads.split(
                id, count, i -> vrp(files[i], entries[i]), i -> files[i].name().length());
    }

    private static VrpRecord vrp(CaReport.RoaFile file, Roa.Entry entry) {
        return new VrpRecord(
                file.roa().asn(),
                onTopic(entry.prefix()).toString(),
                entry.maxLength(),
                file.name(),
                file.excluded(),
                file.notBefore(),
                file.notAfter());
    }

    private static Prefix onTopic(IpPrefix prefix) {
        long low = prefix.address().longValue();
        return prefix.family() == Family.IPV6
                ? new Prefix(true, prefix.address().shiftRight(64).longValue(), low, prefix.length())
                : new Prefix(false, low << 32, 0, prefix.length());
    }

    private static CaStatus status(String id, CaReport report, Policy policy) {
        CaMemory.Identity identity = report.identity();
        CaReport.Served served = report.served();
        CaReport.InUse inUse = report.inUse();
        Manifest.FileAndHash crl = inUse == null ? null : inUse.crl();
        Resources held = report.paths().isEmpty()
                ? Resources.NONE
                : report.paths().get(0).resources();
        long withFiles = report.findings().stream()
                .filter(finding -> !finding.files().isEmpty() && finding.code() != Finding.Code.DEVIATION)
                .count();
        return new CaStatus(
                id,
                report.point(),
                report.key().hex(),
                identity.trustAnchor(),
                identity.repository(),
                identity.certificate(),
                identity.issuer(),
                report.otherIssuers(),
                Standing.valueOf(report.standing().name()),
                identity.manifest(),
                served == null ? "" : served.number().toString(),
                served == null ? 0 : served.thisUpdate(),
                served == null ? 0 : served.nextUpdate(),
                served == null ? 0 : served.entries(),
                served == null
                        ? List.of()
                        : served.rows().stream().map(Reports::row).toList(),
                inUse == null ? "" : inUse.number().toString(),
                inUse == null ? 0 : inUse.acceptedAt(),
                inUse == null ? 0 : inUse.until(),
                crl == null ? "" : crl.file(),
                crl == null ? "" : crl.hash().toString(),
                report.findings().stream()
                        .map(finding -> finding(finding, NAME_BYTES / Math.max(1, withFiles), policy))
                        .toList(),
                report.sightings().stream()
                        .map(seen -> new ManifestSeen(
                                seen.number().toString(),
                                seen.thisUpdate(),
                                seen.nextUpdate(),
                                seen.seen(),
                                difference(seen.files()),
                                difference(seen.vrps())))
                        .toList(),
                report.paths().stream()
                        .map(path -> new CertificatePath(
                                path.issuer(),
                                path.trustAnchor(),
                                path.lineage(),
                                path.issuerLineage(),
                                path.notBefore(),
                                path.notAfter()))
                        .toList(),
                !report.unused().isEmpty(),
                held.describe().limit(RESOURCES).toList(),
                held.rangeCount(),
                aspas(report.others().aspas()),
                report.others().contact(),
                report.others().routers().stream()
                        .flatMap(Reports::keys)
                        .limit(ROUTER_KEYS)
                        .toList(),
                Optional.ofNullable(inUse)
                        .map(CaReport.InUse::manifest)
                        .map(good -> new ManifestFile(
                                good.file().file(), good.file().hash().toString(), good.size(), good.thisUpdate()))
                        .orElse(null));
    }

    private static List<AspaRecord> aspas(List<CaReport.AspaFile> files) {
        List<AspaRecord> records = new ArrayList<>();
        int room = PROVIDERS;
        for (CaReport.AspaFile file : files.subList(0, Math.min(ASPAS, files.size()))) {
            List<Long> all = file.aspa().providers();
            List<Long> providers = all.size() <= room ? all : List.of();
            room -= providers.size();
            records.add(new AspaRecord(file.aspa().customer(), providers, all.size(), file.notAfter()));
        }
        return records;
    }

    private static Stream<RouterKey> keys(CaReport.RouterFile file) {
        return file.resources().asn().ranges().stream()
                .flatMap(range -> LongStream.rangeClosed(
                                range.low().longValue(), range.high().longValue())
                        .limit(ROUTER_KEYS)
                        .boxed())
                .map(asn -> new RouterKey(
                        asn, file.router().key().hex(), file.router().publicKey(), file.notAfter()));
    }

    private static FindingRecord finding(Finding finding, long budget, Policy policy) {
        int limit = Math.min(
                finding.files().size(), finding.code() == Finding.Code.DEVIATION ? DEVIATING_FILES : Integer.MAX_VALUE);
        int count = 0;
        for (long used = 0; count < limit && used < budget; count++) {
            used += finding.files().get(count).getBytes(UTF_8).length + 3;
        }
        boolean loses = finding.code().failsFetch()
                && (policy.allOrNothing() || finding.code() == Finding.Code.TRUST_ANCHOR_INVALID);
        return new FindingRecord(
                finding.code().text(),
                finding.files().subList(0, count),
                finding.files().size(),
                finding.detail(),
                finding.reasons(),
                finding.episode(),
                loses);
    }

    private static ListingRow row(CaReport.Row row) {
        Hash found = row.found();
        return new ListingRow(row.name(), start(row.listed()), found == null ? "" : start(found));
    }

    private static String start(Hash hash) {
        return HexFormat.of().formatHex(hash.bytes(), 0, HASH_SHOWN);
    }

    private static Difference difference(Sequence.Delta delta) {
        return new Difference(delta.added(), delta.removed(), delta.sample());
    }
}
