package org.rollcall.validator.store;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rollcall.rpki.state.FileChange;
import org.rollcall.rpki.state.Summary;
import org.rollcall.schemas.AvroCodec;
import org.rollcall.schemas.avro.FetchEnd;
import org.rollcall.schemas.avro.FetchKind;
import org.rollcall.schemas.avro.FileRecord;
import org.rollcall.schemas.avro.PointChange;
import org.rollcall.validator.Sources;
import org.rollcall.validator.Staged;

/** Holds a fetch's changes, already parsed, until its turn to be judged. */
public final class Staging {
    private static final RecordCodec<Staged> STAGED = new RecordCodec<>(Staged.class);
    private static final RecordCodec<Long> STARTED = new RecordCodec<>(Long.class);
    private static final byte[] PRESENT = {RecordCodec.VERSION};

    private final Shelf shelf;
    private final PointStore points;

    public Staging(Shelf shelf, PointStore points) {
        this.shelf = shelf;
        this.points = points;
    }

    public void add(PointChange change) {
        String open = Shelf.key("open", change.getSource(), change.getFetch());
        if (shelf.get(open) == null) {
            shelf.put(open, STARTED.encode(change.getStarted()));
        }
        Function<String, @Nullable Summary> served = points.served(change.getPoint(), change.getSource());
        List<FileChange> changes = new ArrayList<>();
        for (int i = 0; i < change.getFiles().size(); i++) {
            FileRecord file = change.getFiles().get(i);
            byte[] content = AvroCodec.bytes(file.getContent());
            if (file.getMore()) {
                shelf.put(pieceKey(change, change.getPart()), content);
            } else {
                changes.add(Sources.change(
                        change.getPoint(),
                        file,
                        i == 0 ? withEarlierPieces(change, content) : content,
                        () -> served.apply(file.getName())));
            }
        }
        shelf.put(
                Shelf.key("staged", change.getFetch(), change.getPoint(), Shelf.ordered(change.getPart())),
                STAGED.encode(new Staged(changes, Staged.resets(change))));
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
            shelf.delete(pieceKey(change, part));
        }
        if (pieces.isEmpty()) {
            return last;
        }
        ByteArrayOutputStream whole = new ByteArrayOutputStream();
        pieces.forEach(whole::writeBytes);
        whole.writeBytes(last);
        return whole.toByteArray();
    }

    /** A source is fetched once at a time, so an earlier fetch of it that is still open was abandoned. */
    public void end(FetchEnd end) {
        if (end.getKind() != FetchKind.TICK) {
            for (String open : shelf.keys(Shelf.key("open", end.getSource()))) {
                String fetch = Shelf.part(open, 2);
                if (fetch.equals(end.getFetch())) {
                    shelf.delete(open);
                } else if (requireNonNull(shelf.get(open, STARTED)) < end.getStarted()) {
                    shelf.keys(Shelf.key("staged", fetch)).forEach(shelf::delete);
                    shelf.keys(Shelf.key("piece", fetch)).forEach(shelf::delete);
                    shelf.delete(open);
                }
            }
        }
        shelf.put(Shelf.key("ended", end.getFetch()), PRESENT);
    }

    /** True once, when all of this fetch has arrived. */
    public boolean takeEnd(FetchEnd end) {
        String key = Shelf.key("ended", end.getFetch());
        boolean ended = shelf.get(key) != null;
        if (ended) {
            shelf.delete(key);
        }
        return ended;
    }

    /** The keys of a fetch's parts, by point. */
    public Map<String, List<String>> partsOf(FetchEnd end) {
        return end.getKind() == FetchKind.TICK
                ? Map.of()
                : shelf.keys(Shelf.key("staged", end.getFetch())).stream()
                        .collect(Collectors.groupingBy(key -> Shelf.part(key, 2)));
    }

    public List<Staged> take(List<String> keys) {
        List<Staged> parts =
                keys.stream().map(key -> requireNonNull(shelf.get(key, STAGED))).toList();
        keys.forEach(shelf::delete);
        return parts;
    }
}
