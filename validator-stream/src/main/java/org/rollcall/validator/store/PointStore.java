package org.rollcall.validator.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.rollcall.rpki.Hash;
import org.rollcall.rpki.KeyId;
import org.rollcall.rpki.object.Manifest.FileAndHash;
import org.rollcall.rpki.state.Authority;
import org.rollcall.rpki.state.CaMemory;
import org.rollcall.rpki.state.PointState;
import org.rollcall.rpki.state.Summary;

/** The states of a task's publication points: one entry for each file, so that a change writes only what changed. */
public final class PointStore {
    private static final RecordCodec<Head> HEAD = new RecordCodec<>(Head.class);
    private static final RecordCodec<Summary> SUMMARY = new RecordCodec<>(Summary.class);
    private static final RecordCodec<Authority> AUTHORITY = new RecordCodec<>(Authority.class);
    private static final RecordCodec<CaMemory> MEMORY = new RecordCodec<>(CaMemory.class);
    private static final byte[] PRESENT = {RecordCodec.VERSION};

    private final Shelf points;
    private final Shelf manifestNumbers;
    private final Shelf agenda;
    private final LargePoints large = new LargePoints();

    /** What a point's other entries are found by. */
    record Head(String point, List<String> sources, List<KeyId> keys, PointState.Agenda agenda) {}

    /**
     * @param manifestNumbers what is remembered of each CA key
     * @param agenda indexes of the points: by deadline, by source, by the source awaited
     */
    public PointStore(Shelf points, Shelf manifestNumbers, Shelf agenda) {
        this.points = points;
        this.manifestNumbers = manifestNumbers;
        this.agenda = agenda;
    }

    /** URIs are long, and would be repeated in every file's key. */
    private static String digest(String uri) {
        return Base64.getEncoder()
                .withoutPadding()
                .encodeToString(Arrays.copyOf(Hash.of(uri.getBytes(UTF_8)).bytes(), 15));
    }

    /** Looks up single files of one point. */
    public Function<String, @Nullable Summary> served(String point, String source) {
        String prefix = Shelf.key(digest(point), "f", digest(source));
        return agenda.get(Shelf.key("s", source, point)) == null
                ? name -> null
                : name -> points.get(prefix + name, SUMMARY);
    }

    public PointState load(String point) {
        return large.get(point).orElseGet(() -> read(point));
    }

    private PointState read(String point) {
        String id = digest(point);
        Head head = agenda.get(Shelf.key("p", id), HEAD);
        if (head == null) {
            return PointState.EMPTY;
        }
        Map<String, Map<String, Summary>> files = new HashMap<>();
        Map<String, Map<String, Summary>> byDigest = new HashMap<>();
        head.sources.forEach(
                source -> byDigest.put(digest(source), files.computeIfAbsent(source, same -> new HashMap<>())));
        Map<FileAndHash, Summary> kept = new HashMap<>();
        Map<String, Authority> authorities = new HashMap<>();
        Map<String, Authority> children = new HashMap<>();
        points.scan(Shelf.key(id), (key, value) -> {
            String[] parts = key.split(Shelf.SEPARATOR, 4);
            if (parts[1].equals("f")) {
                requireNonNull(byDigest.get(parts[2])).put(parts[3], SUMMARY.decode(value));
            } else if (parts[1].equals("k")) {
                Summary summary = SUMMARY.decode(value);
                kept.put(new FileAndHash(parts[3], summary.hash()), summary);
            } else {
                Authority authority = AUTHORITY.decode(value);
                (parts[1].equals("a") ? authorities : children).put(authority.id(), authority);
            }
        });
        Map<KeyId, CaMemory> memories = new HashMap<>();
        head.keys.forEach(key ->
                memories.put(key, requireNonNull(manifestNumbers.get(Authority.caId(point, key), MEMORY))));
        return new PointState(files, kept, authorities, memories, children, head.agenda);
    }

    public void save(String point, PointState before, PointState after) {
        large.put(point, after);
        String id = digest(point);
        Set<String> sources = new TreeSet<>(before.files().keySet());
        sources.addAll(after.files().keySet());
        for (String source : sources) {
            String prefix = Shelf.key(id, "f", digest(source));
            write(points, before.served(source), after.served(source), name -> prefix + name, SUMMARY);
        }
        write(points, before.kept(), after.kept(), file -> Shelf.key(id, "k", file.hash()) + file.file(), SUMMARY);
        write(points, before.authorities(), after.authorities(), name -> Shelf.key(id, "a") + digest(name), AUTHORITY);
        write(points, before.children(), after.children(), name -> Shelf.key(id, "c") + digest(name), AUTHORITY);
        write(manifestNumbers, before.memories(), after.memories(), key -> Authority.caId(point, key), MEMORY);
        write(agenda, head(point, before), head(point, after), same -> Shelf.key("p", id), HEAD);
        Set<String> wasIndexed = indexKeys(point, before);
        for (String key : indexKeys(point, after)) {
            if (!wasIndexed.remove(key)) {
                agenda.put(key, PRESENT);
            }
        }
        wasIndexed.forEach(agenda::delete);
    }

    private static <K, V> void write(
            Shelf shelf, Map<K, V> before, Map<K, V> after, Function<K, String> key, RecordCodec<V> codec) {
        if (before == after) {
            return;
        }
        after.forEach((name, value) -> {
            V old = before.get(name);
            if (old == null) {
                shelf.put(key.apply(name), codec.encode(value));
            } else if (old != value && !old.equals(value)) {
                shelf.replace(key.apply(name), codec.encode(value));
            }
        });
        before.keySet().stream()
                .filter(name -> !after.containsKey(name))
                .forEach(name -> shelf.delete(key.apply(name)));
    }

    private static Map<String, Head> head(String point, PointState state) {
        boolean empty = state.files().isEmpty()
                && state.memories().isEmpty()
                && state.children().isEmpty();
        return empty
                ? Map.of()
                : Map.of(
                        point,
                        new Head(
                                point,
                                state.files().keySet().stream().sorted().toList(),
                                state.memories().keySet().stream().sorted().toList(),
                                state.agenda()));
    }

    private static Set<String> indexKeys(String point, PointState state) {
        Set<String> keys = new HashSet<>();
        state.files().keySet().forEach(source -> keys.add(Shelf.key("s", source, point)));
        state.agenda().awaited().forEach(source -> keys.add(Shelf.key("w", source, point)));
        if (state.agenda().deadline() != Long.MAX_VALUE) {
            keys.add(Shelf.key("d", Shelf.ordered(state.agenda().deadline()), point));
        }
        return keys;
    }

    /** The points with a deadline in this span, read in time order: a tick touches only these. */
    public List<String> due(long after, long until) {
        List<String> due = new ArrayList<>();
        agenda.range(
                Shelf.key("d", Shelf.ordered(after)),
                Shelf.key("d", Shelf.ordered(until + 1)),
                (key, value) -> due.add(Shelf.part(key, 2)));
        return due;
    }

    public List<String> servedBy(String source) {
        return indexed("s", source);
    }

    public List<String> awaiting(String source) {
        return indexed("w", source);
    }

    private List<String> indexed(String index, String source) {
        return agenda.keys(Shelf.key(index, source)).stream()
                .map(key -> Shelf.part(key, 2))
                .toList();
    }

    public List<String> all() {
        List<String> all = new ArrayList<>();
        agenda.scan(Shelf.key("p"), (key, value) -> all.add(HEAD.decode(value).point));
        return all;
    }
}
