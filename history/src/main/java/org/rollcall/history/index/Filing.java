package org.rollcall.history.index;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rollcall.history.evidence.LogSearch;
import org.rollcall.ingest.Blob;
import org.rollcall.rpki.Hash;
import org.rollcall.schemas.AvroCodec;
import org.rollcall.schemas.avro.AlertEvent;
import org.rollcall.schemas.avro.AuthorityRecord;
import org.rollcall.schemas.avro.CaStatus;
import org.rollcall.schemas.avro.FetchEnd;
import org.rollcall.schemas.avro.FetchKind;
import org.rollcall.schemas.avro.FileAction;
import org.rollcall.schemas.avro.FileRecord;
import org.rollcall.schemas.avro.PayloadPart;
import org.rollcall.schemas.avro.PeerFinding;
import org.rollcall.schemas.avro.PointChange;
import org.rollcall.schemas.avro.Slice;
import org.rollcall.schemas.avro.Standing;
import org.rollcall.schemas.avro.WaveEnd;
import org.rollcall.schemas.view.AlertCode;
import org.rollcall.schemas.view.Alerts;
import org.rollcall.schemas.view.Payloads;
import org.rollcall.schemas.view.Prefix;

/** Makes the index's entries of the topics' records. Each entry depends only on the records up to its own. */
final class Filing {
    static final AvroCodec<AlertEvent> EVENTS = new AvroCodec<>(AlertEvent.getClassSchema());
    static final AvroCodec<PeerFinding> SPLITS = new AvroCodec<>(PeerFinding.getClassSchema());
    static final AvroCodec<AuthorityRecord> CERTIFICATES = new AvroCodec<>(AuthorityRecord.getClassSchema());
    /** The rest of a file or of a CA's VRPs comes within this many records, or its writer has died. */
    private static final long PATIENCE = 50_000;

    private static final int EVENT_FILES = 1000;

    private final Store store;
    private final Payloads.Assembler assembler = new Payloads.Assembler();
    /** Where each list of VRPs that is still incomplete began. */
    private final Map<String, Long> lists = new HashMap<>();
    /** By fetch and point. */
    private final Map<String, Pieces> pieces = new HashMap<>();

    private record Pieces(int partition, long first, MessageDigest digest) {}

    Filing(Store store) {
        this.store = store;
    }

    /** Where reading must start again after a restart, for what is half filed. */
    long objectsFrom(int partition, long position) {
        pieces.values().removeIf(file -> file.partition == partition && file.first < position - PATIENCE);
        return pieces.values().stream()
                .filter(file -> file.partition == partition)
                .map(Pieces::first)
                .reduce(position, Math::min);
    }

    long findingsFrom(long position) {
        lists.values().removeIf(first -> first < position - PATIENCE);
        return lists.values().stream().reduce(position, Math::min);
    }

    void change(int partition, long offset, PointChange change) {
        byte[] key = Table.at(Table.FILES.key(change.getPoint()), offset);
        String stream = change.getFetch() + " " + change.getPoint();
        List<Listing.File> files = new ArrayList<>();
        for (FileRecord file : change.getFiles()) {
            Pieces whole =
                    pieces.computeIfAbsent(stream, same -> new Pieces(partition, offset, Hash.digest("SHA-256")));
            whole.digest.update(file.getContent().duplicate());
            if (!file.getMore()) {
                pieces.remove(stream);
                Hash hash = file.getAction() == FileAction.PUT
                        ? Hash.fromBytes(whole.digest.digest())
                        : new Blob(file.getAction(), AvroCodec.bytes(file.getContent())).hash();
                files.add(new Listing.File(file.getName(), file.getAction(), hash, whole.first, offset));
            }
        }
        // Reading may start again in the middle of a file that has been filed whole.
        if (!files.isEmpty() && store.get(key).isEmpty()) {
            store.put(key, Listing.encode(change.getFetch(), change.getSource(), files));
        }
    }

    void finding(long offset, Object body) {
        if (body instanceof CaStatus status) {
            Statuses.file(store, offset, status);
            if (status.getStanding() == Standing.GONE) {
                vrps(offset, status.getId(), Payloads.NONE);
            }
        } else if (body instanceof PayloadPart part) {
            if (part.getPart() == 0) {
                lists.put(part.getCa(), offset);
            }
            // A list whose start has expired, or was filed before a restart, must not pass for the whole.
            if (lists.containsKey(part.getCa())) {
                assembler.add(part).ifPresent(payloads -> {
                    lists.remove(part.getCa());
                    vrps(offset, part.getCa(), payloads);
                });
            }
        } else if (body instanceof WaveEnd end) {
            Steps.file(store, offset, end);
            fetch(offset, end.getEnd());
        }
    }

    void vrps(long offset, String id, Payloads payloads) {
        byte[] ca = Table.VRPS.ofCa(id);
        Set<Holding> before = Holding.before(store, ca, offset);
        ByteArrayOutputStream changes = new ByteArrayOutputStream();
        Set<Long> asns = new HashSet<>();
        List<Prefix> prefixes = new ArrayList<>();
        List<Holding> kept = new ArrayList<>();
        for (int i = 0; i < payloads.size(); i++) {
            Holding holding = Holding.of(payloads, i);
            if (before.contains(holding)) {
                kept.add(holding);
            } else {
                holding.write(true, changes);
                asns.add(holding.vrp().asn());
                prefixes.add(holding.vrp().prefix());
            }
        }
        kept.forEach(before::remove);
        before.forEach(holding -> holding.write(false, changes));
        if (changes.size() > 0) {
            Lookups.file(store, id.replaceFirst("!$", ""), asns, prefixes);
            store.put(Table.at(ca, offset), changes.toByteArray());
        }
    }

    private void fetch(long offset, FetchEnd end) {
        FetchKind kind = end.getKind();
        Slice slice = end.getSlice();
        if (slice != null) {
            judged(offset, slice.getFetch(), slice.getSource(), true);
        } else if (kind != FetchKind.TICK && kind != FetchKind.FAILED) {
            judged(offset, end.getFetch(), end.getSource(), kind != FetchKind.CHANGES);
        }
        end.getPeerFindings().stream()
                .filter(finding -> finding.getCode().equals(AlertCode.SPLIT_VIEW.text()))
                .forEach(finding -> store.put(
                        Table.at(Table.SPLITS.key(finding.getPoint(), finding.getKeyId()), offset),
                        SPLITS.encode(finding)));
    }

    /** A fetch that is judged in slices counts from its first. */
    private void judged(long offset, String fetch, String source, boolean replacesAll) {
        if (store.get(Table.FETCHES.key(fetch)).isEmpty()) {
            if (replacesAll) {
                store.put(Table.at(Table.BASELINES.key(source), offset), new byte[0]);
            }
            store.put(Table.FETCHES.key(fetch), Table.numbers(offset));
        }
    }

    /** @param certificate null if it is taken back */
    void certificate(String id, @Nullable AuthorityRecord certificate) {
        byte[] key = Table.CERTIFICATES.key(LogSearch.keyOf(id), id);
        if (certificate == null) {
            store.delete(key);
        } else {
            store.put(key, CERTIFICATES.encode(certificate));
        }
    }

    void event(long offset, AlertEvent event) {
        event.setFiles(event.getFiles()
                .subList(0, Math.min(EVENT_FILES, event.getFiles().size())));
        Stream.of(event.getPublicationPoint(), event.getCaKeyId() == null ? event.getRepository() : null)
                .filter(Objects::nonNull)
                .forEach(subject -> store.put(Table.at(Table.EVENTS.key(subject), offset), EVENTS.encode(event)));
        byte[] opening = Table.OPENINGS.key(event.getId());
        store.put(
                opening,
                Table.numbers(
                        store.get(opening).map(known -> Table.number(known, 0)).orElse(offset), offset));
        if (Alerts.isAboveInfo(event) && !Alerts.isResolved(event) && Alerts.hasEvidence(event)) {
            long urgency = Alerts.isWatched(event) ? 0 : Alerts.isHeadline(event) ? 1 : 2;
            store.put(
                    Table.at(Table.at(Table.UNKEPT.key(), urgency), offset),
                    event.getId().getBytes(UTF_8));
        }
    }
}
