package org.rollcall.validator.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rollcall.rpki.Hash;
import org.rollcall.rpki.KeyId;
import org.rollcall.rpki.Uris;
import org.rollcall.rpki.judge.ServedFiles;
import org.rollcall.rpki.object.Manifest.FileAndHash;
import org.rollcall.rpki.state.Account;
import org.rollcall.rpki.state.Authority;
import org.rollcall.rpki.state.CaMemory;
import org.rollcall.rpki.state.PointState;
import org.rollcall.rpki.state.Summary;
import org.rollcall.validator.Staged;

/** The states of a task's publication points: one entry for each file, so that a change writes only what changed. */
public final class PointStore implements Points {
    private static final RecordCodec<Head> HEAD = new RecordCodec<>(Head.class);
    private static final RecordCodec<Summary> SUMMARY = new RecordCodec<>(Summary.class);
    private static final RecordCodec<Authority> AUTHORITY = new RecordCodec<>(Authority.class);
    private static final RecordCodec<CaMemory> MEMORY = new RecordCodec<>(CaMemory.class);
    private static final RecordCodec<Account> ACCOUNT = new RecordCodec<>(Account.class);
    private static final byte[] PRESENT = {RecordCodec.VERSION};

    private final Shelf points;
    private final Shelf manifestNumbers;
    private final Shelf agenda;
    private final HeldPoints held = new HeldPoints();

    private Head lastHead = Head.none("");

    /**
     * What a point's other entries are found by.
     *
     * @param sizes of each source's files
     */
    record Head(
            String point,
            List<String> sources,
            List<KeyId> keys,
            PointState.Agenda agenda,
            List<Long> sizes,
            List<String> holders) {
        /** Format 1 kept no sizes. They are counted when the point is next read. */
        Head(String point, List<String> sources, List<KeyId> keys, PointState.Agenda agenda) {
            this(point, sources, keys, agenda, List.of(), List.of());
        }

        static Head none(String point) {
            return new Head(point, List.of(), List.of(), PointState.Agenda.NONE);
        }

        Head with(SortedMap<String, Long> bySource) {
            return new Head(
                    point, List.copyOf(bySource.keySet()), keys, agenda, List.copyOf(bySource.values()), holders);
        }
    }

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

    private Head head(String point) {
        if (!lastHead.point.equals(point)) {
            Head head = requireNonNullElse(agenda.get(Shelf.key("p", digest(point)), HEAD), Head.none(point));
            if (head.sizes.size() < head.sources.size()) {
                SortedMap<String, Long> sizes = new TreeMap<>();
                head.sources.forEach(source -> points.scan(
                        files(point, source),
                        (key, value) ->
                                sizes.merge(source, SUMMARY.decode(value).size(), Long::sum)));
                head = head.with(sizes);
                agenda.replace(Shelf.key("p", digest(point)), HEAD.encode(head));
            }
            lastHead = head;
        }
        return lastHead;
    }

    private static String files(String point, String source) {
        return Shelf.key(digest(point), "f", digest(source));
    }

    @Override
    public SortedMap<String, Long> sizes(String point) {
        Head head = head(point);
        SortedMap<String, Long> sizes = new TreeMap<>();
        IntStream.range(0, head.sources.size()).forEach(i -> sizes.put(head.sources.get(i), head.sizes.get(i)));
        return sizes;
    }

    public PointState load(String point) {
        return load(point, source -> true);
    }

    @Override
    public PointState load(String point, Predicate<String> sources) {
        Head head = head(point);
        List<String> wanted = head.sources.stream().filter(sources).toList();
        if (head.sources.isEmpty()
                && head.keys.isEmpty()
                && (point.startsWith(Uris.RSYNC) || point.startsWith("key:"))) {
            return new PointState(
                    Map.of(), Map.of(), Map.of(), Map.of(), Map.of(), head.agenda, Map.of(), head.holders);
        }
        return held.get(point)
                .filter(state -> state.files().keySet().equals(Set.copyOf(wanted)))
                .orElseGet(() -> read(head, wanted));
    }

    private PointState read(Head head, List<String> sources) {
        String id = digest(head.point);
        Map<String, Map<String, Summary>> files = new HashMap<>();
        Map<String, Map<String, Summary>> byDigest = new HashMap<>();
        sources.forEach(source -> byDigest.put(digest(source), files.computeIfAbsent(source, same -> new HashMap<>())));
        Map<FileAndHash, Summary> kept = new HashMap<>();
        Map<String, Authority> authorities = new HashMap<>();
        Map<String, Authority> children = new HashMap<>();
        Map<String, Account> accounts = new HashMap<>();
        Stream<String> prefixes = sources.size() == head.sources.size()
                ? Stream.of(Shelf.key(id))
                : Stream.concat(
                        Stream.of("a", "c", "k").map(kind -> Shelf.key(id, kind)),
                        sources.stream().map(source -> files(head.point, source)));
        prefixes.forEach(prefix -> points.scan(prefix, (key, value) -> {
            String[] parts = key.split(Shelf.SEPARATOR, 4);
            switch (parts[1]) {
                case "f" -> requireNonNull(byDigest.get(parts[2])).put(parts[3], SUMMARY.decode(value));
                case "k" -> {
                    Summary summary = SUMMARY.decode(value);
                    kept.put(new FileAndHash(parts[3], summary.hash()), summary);
                }
                case "b" -> {
                    Account account = ACCOUNT.decode(value);
                    accounts.put(account.claim().ca(), account);
                }
                default -> {
                    Authority authority = AUTHORITY.decode(value);
                    (parts[1].equals("a") ? authorities : children).put(authority.id(), authority);
                }
            }
        }));
        Map<KeyId, CaMemory> memories = new HashMap<>();
        head.keys.forEach(key ->
                memories.put(key, requireNonNull(manifestNumbers.get(Authority.caId(head.point, key), MEMORY))));
        return new PointState(files, kept, authorities, memories, children, head.agenda, accounts, head.holders);
    }

    @Override
    public void apply(String point, String source, boolean complete, List<Supplier<Staged>> parts) {
        held.put(point, PointState.EMPTY);
        SortedMap<String, Long> sizes = sizes(point);
        String prefix = files(point, source);
        if (complete) {
            points.keys(prefix).forEach(points::delete);
            sizes.remove(source);
        }
        parts.forEach(part -> part.get().changes().forEach(change -> {
            Summary old = points.get(prefix + change.name(), SUMMARY);
            Summary next = change.summary();
            points.replace(prefix + change.name(), next == null ? null : SUMMARY.encode(next));
            sizes.merge(source, (next == null ? 0 : next.size()) - (old == null ? 0 : old.size()), Long::sum);
        }));
        sizes.remove(source, 0L);
        agenda.replace(Shelf.key("s", source, point), sizes.containsKey(source) ? PRESENT : null);
        put(head(point).with(sizes), true);
    }

    private void put(Head head, boolean needed) {
        // An accountant's head says nothing but that it exists.
        if (!head.equals(head(head.point)) || head.equals(Head.none(head.point))) {
            agenda.replace(Shelf.key("p", digest(head.point)), needed ? HEAD.encode(head) : null);
        }
        lastHead = head;
    }

    @Override
    public void save(String point, PointState before, PointState after) {
        held.put(point, after);
        if (before == after) {
            return;
        }
        String id = digest(point);
        SortedMap<String, Long> sizes = sizes(point);
        Set<String> sources = new TreeSet<>(before.files().keySet());
        sources.addAll(after.files().keySet());
        for (String source : sources) {
            String prefix = files(point, source);
            write(points, before.served(source), after.served(source), name -> prefix + name, SUMMARY);
            sizes.put(source, ServedFiles.weightOf(after.served(source)));
            sizes.remove(source, 0L);
        }
        write(points, before.accounts(), after.accounts(), ca -> Shelf.key(id, "b") + digest(ca), ACCOUNT);
        write(points, before.kept(), after.kept(), file -> Shelf.key(id, "k", file.hash()) + file.file(), SUMMARY);
        write(points, before.authorities(), after.authorities(), name -> Shelf.key(id, "a") + digest(name), AUTHORITY);
        write(points, before.children(), after.children(), name -> Shelf.key(id, "c") + digest(name), AUTHORITY);
        write(manifestNumbers, before.memories(), after.memories(), key -> Authority.caId(point, key), MEMORY);
        put(
                new Head(
                                point,
                                List.of(),
                                after.memories().keySet().stream().sorted().toList(),
                                after.agenda(),
                                List.of(),
                                after.holders())
                        .with(sizes),
                !(sizes.isEmpty()
                        && after.memories().isEmpty()
                        && after.children().isEmpty()
                        && after.accounts().isEmpty()
                        && after.holders().isEmpty()));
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
    @Override
    public List<String> due(long after, long until) {
        List<String> due = new ArrayList<>();
        agenda.range(
                Shelf.key("d", Shelf.ordered(after)),
                Shelf.key("d", Shelf.ordered(until + 1)),
                (key, value) -> due.add(Shelf.part(key, 2)));
        return due;
    }

    @Override
    public List<String> servedBy(String source) {
        return indexed("s", source);
    }

    @Override
    public List<String> awaiting(String source) {
        return indexed("w", source);
    }

    private List<String> indexed(String index, String source) {
        return agenda.keys(Shelf.key(index, source)).stream()
                .map(key -> Shelf.part(key, 2))
                .toList();
    }

    @Override
    public List<String> all() {
        List<String> all = new ArrayList<>();
        agenda.scan(Shelf.key("p"), (key, value) -> all.add(HEAD.decode(value).point));
        return all;
    }
}
