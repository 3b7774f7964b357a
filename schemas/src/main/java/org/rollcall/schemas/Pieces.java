package org.rollcall.schemas;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.rollcall.schemas.avro.FileRecord;

/** Joins a file that {@code rpki.objects} carries in several records, because one may not pass the broker's 1 MB. */
public final class Pieces {
    private final Map<String, List<byte[]>> begun = new HashMap<>();

    /**
     * Gives the file's content with its last piece, and nothing before that.
     *
     * @param key tells apart files whose pieces may come in turns
     */
    public Optional<byte[]> add(String key, FileRecord file) {
        byte[] piece = AvroCodec.bytes(file.getContent());
        if (file.getMore() || begun.containsKey(key)) {
            begun.computeIfAbsent(key, same -> new ArrayList<>()).add(piece);
            return file.getMore() ? Optional.empty() : Optional.of(join(requireNonNull(begun.remove(key))));
        }
        return Optional.of(piece);
    }

    /** Copies once. A buffer that grows would make garbage of several times the size. */
    public static byte[] join(Collection<byte[]> pieces) {
        ByteBuffer whole = ByteBuffer.allocate(
                Math.toIntExact(pieces.stream().mapToLong(piece -> piece.length).sum()));
        pieces.forEach(whole::put);
        return whole.array();
    }
}
