package org.rollcall.validator.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;
import org.rollcall.schemas.Pieces;

/**
 * A state store with text keys, whose values may be of any size. A changelog record must stay under the broker's
 * 1 MB, so a longer value goes on under further keys.
 */
public final class Shelf {
    /** Separates the parts of a key; it sorts before anything in them. */
    public static final String SEPARATOR = "\u0001";

    private static final int PIECE = 700_000;
    private static final String CONTINUED = "\u0002";
    private static final String AFTER_CONTINUED = "\u0003";

    private final KeyValueStore<Bytes, byte[]> store;

    /** The keys of all further pieces. They are few, and looking for one in the store would double the cost of a write. */
    private final Set<Bytes> continuations = new HashSet<>();

    /** Nothing else may write to the store from now on. */
    public Shelf(KeyValueStore<Bytes, byte[]> store) {
        this.store = store;
        try (KeyValueIterator<Bytes, byte[]> pieces = store.range(bytes(CONTINUED), bytes(AFTER_CONTINUED))) {
            pieces.forEachRemaining(piece -> continuations.add(piece.key));
        }
    }

    public static String key(Object... parts) {
        StringBuilder key = new StringBuilder();
        for (Object part : parts) {
            key.append(part).append(SEPARATOR);
        }
        return key.toString();
    }

    public static String part(String key, int index) {
        return key.split(SEPARATOR, -1)[index];
    }

    /** A number that sorts as text. */
    public static String ordered(long number) {
        return HexFormat.of().toHexDigits(number ^ Long.MIN_VALUE);
    }

    public byte @Nullable [] get(String key) {
        byte[] first = store.get(bytes(key));
        return first == null ? null : whole(key, first);
    }

    public <T> @Nullable T get(String key, RecordCodec<T> codec) {
        byte[] value = get(key);
        return value == null ? null : codec.decode(value);
    }

    /** A full piece means that another follows, if only an empty one. */
    private byte[] whole(String key, byte[] first) {
        if (first.length < PIECE) {
            return first;
        }
        List<byte[]> pieces = new ArrayList<>(List.of(first));
        while (pieces.get(pieces.size() - 1).length == PIECE) {
            pieces.add(store.get(continuation(key, pieces.size())));
        }
        return Pieces.join(pieces);
    }

    /** For a key that holds no value of more than one piece. */
    public void put(String key, byte[] value) {
        store.put(bytes(key), value.length < PIECE ? value : Arrays.copyOf(value, PIECE));
        for (int i = 1; i * PIECE <= value.length; i++) {
            continuations.add(continuation(key, i));
            store.put(
                    continuation(key, i),
                    Arrays.copyOfRange(value, i * PIECE, Math.min(value.length, (i + 1) * PIECE)));
        }
    }

    /** For a key that may hold a value of any size. */
    public void replace(String key, byte @Nullable [] value) {
        for (int i = 1; continuations.remove(continuation(key, i)); i++) {
            store.put(continuation(key, i), null);
        }
        if (value == null) {
            store.put(bytes(key), null);
        } else {
            put(key, value);
        }
    }

    public void delete(String key) {
        replace(key, null);
    }

    public void scan(String prefix, BiConsumer<String, byte[]> entry) {
        range(prefix, prefix + Character.MAX_VALUE, entry);
    }

    /** Both ends are included. */
    public void range(String from, String to, BiConsumer<String, byte[]> entry) {
        try (KeyValueIterator<Bytes, byte[]> entries = store.range(bytes(from), bytes(to))) {
            entries.forEachRemaining(each -> {
                String key = new String(each.key.get(), UTF_8);
                entry.accept(key, whole(key, each.value));
            });
        }
    }

    public List<String> keys(String prefix) {
        List<String> keys = new ArrayList<>();
        scan(prefix, (key, value) -> keys.add(key));
        return keys;
    }

    private static Bytes continuation(String key, int index) {
        return bytes(CONTINUED + key + index);
    }

    private static Bytes bytes(String key) {
        return Bytes.wrap(key.getBytes(UTF_8));
    }
}
