package org.rollcall.validator.store;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rollcall.rpki.state.FileChange;
import org.rollcall.rpki.state.Summary;
import org.rollcall.schemas.AvroCodec;
import org.rollcall.schemas.Pieces;
import org.rollcall.schemas.avro.FetchEnd;
import org.rollcall.schemas.avro.FileRecord;
import org.rollcall.schemas.avro.PointChange;
import org.rollcall.validator.Sources;
import org.rollcall.validator.Staged;
import org.rollcall.validator.wave.Plan;
import org.rollcall.validator.wave.Waiting;

/** Holds a fetch's changes, already parsed, until its turn to be judged. */
public final class Staging implements Waiting {
    private static final RecordCodec<Staged> STAGED = new RecordCodec<>(Staged.class);
    private static final RecordCodec<Long> STARTED = new RecordCodec<>(Long.class);
    private static final byte[] PRESENT = {RecordCodec.VERSION};

    private final Shelf shelf;
    private final PointStore points;
    private final Keys keys;

    public Staging(Shelf shelf, PointStore points) {
        this.shelf = shelf;
        this.points = points;
        keys = new Keys(shelf, "staged", "piece", "open", "parent", "ended");
    }

    public void add(PointChange change) {
        String staged = Shelf.key("staged", change.getFetch(), change.getPoint(), Shelf.ordered(change.getPart()));
        if (keys.has(staged)) {
            return;
        }
        keys.putIfAbsent(Shelf.key("open", change.getSource(), change.getFetch()), STARTED.encode(change.getStarted()));
        if (Waiting.holdsCertificates(change)) {
            keys.putIfAbsent(Shelf.key("parent", change.getFetch(), change.getPoint()), PRESENT);
        }
        Function<String, @Nullable Summary> served = points.served(change.getPoint(), change.getSource());
        List<FileChange> changes = new ArrayList<>();
        for (int i = 0; i < change.getFiles().size(); i++) {
            FileRecord file = change.getFiles().get(i);
            byte[] content = AvroCodec.bytes(file.getContent());
            if (file.getMore()) {
                keys.putIfAbsent(pieceKey(change, change.getPart()), content);
            } else {
                changes.add(Sources.change(
                        change.getPoint(),
                        file,
                        i == 0 ? withEarlierPieces(change, content) : content,
                        () -> served.apply(file.getName())));
            }
        }
        keys.putIfAbsent(staged, STAGED.encode(new Staged(changes, Staged.resets(change))));
    }

    private static String pieceKey(PointChange change, int part) {
        return Shelf.key("piece", change.getFetch(), change.getPoint(), part);
    }

    /** Each piece of a large file has a record to itself, and the last piece comes first in its record. */
    private byte[] withEarlierPieces(PointChange change, byte[] last) {
        Deque<byte[]> pieces = new ArrayDeque<>();
        for (int part = change.getPart() - 1; part >= 0; part--) {
            byte[] piece = shelf.get(pieceKey(change, part));
            if (piece == null) {
                break;
            }
            pieces.addFirst(piece);
            keys.delete(pieceKey(change, part));
        }
        if (pieces.isEmpty()) {
            return last;
        }
        pieces.addLast(last);
        return Pieces.join(pieces);
    }

    /** Notes that all of this fetch has arrived. */
    public void end(FetchEnd end) {
        keys.putIfAbsent(Shelf.key("ended", end.getFetch()), PRESENT);
    }

    public boolean hasEnded(String fetch) {
        return keys.has(Shelf.key("ended", fetch));
    }

    /** True once, when all of this fetch has arrived. */
    public boolean takeEnd(FetchEnd end) {
        return keys.delete(Shelf.key("ended", end.getFetch()));
    }

    /** After a fetch has been judged. A source is fetched once at a time, so an earlier fetch of it that is still open was abandoned. */
    public void close(Plan.Turn turn) {
        for (String open : keys.under(Shelf.key("open", turn.source()))) {
            String fetch = Shelf.part(open, 2);
            if (fetch.equals(turn.fetch()) || requireNonNull(shelf.get(open, STARTED)) < turn.started()) {
                Stream.of("staged", "piece", "parent")
                        .forEach(kind -> keys.under(Shelf.key(kind, fetch)).forEach(keys::delete));
                keys.delete(open);
            }
        }
    }

    /** The keys of a fetch's parts, by point. */
    public Map<String, List<String>> partsOf(FetchEnd end) {
        return keys.under(Shelf.key("staged", end.getFetch())).stream()
                .collect(Collectors.groupingBy(key -> Shelf.part(key, 2)));
    }

    @Override
    public Map<String, List<Supplier<Staged>>> parts(String fetch) {
        Map<String, List<Supplier<Staged>>> parts = new HashMap<>();
        keys.under(Shelf.key("staged", fetch))
                .forEach(key -> parts.computeIfAbsent(Shelf.part(key, 2), point -> new ArrayList<>(1))
                        .add(() -> requireNonNull(shelf.get(key, STAGED))));
        return parts;
    }

    @Override
    public boolean holdsCertificates(String fetch, String point) {
        return keys.has(Shelf.key("parent", fetch, point));
    }

    public void discard(String fetch, String point) {
        keys.under(Shelf.key("staged", fetch, point)).forEach(keys::delete);
    }

    public List<Staged> take(List<String> taken) {
        List<Staged> parts = taken.stream()
                .map(key -> requireNonNull(shelf.get(key, STAGED)))
                .toList();
        taken.forEach(keys::delete);
        return parts;
    }
}
