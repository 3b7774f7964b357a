package org.rollcall.validator.local;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rollcall.rpki.Hash;
import org.rollcall.rpki.Tal;
import org.rollcall.rpki.judge.Moment;
import org.rollcall.rpki.judge.ObjectVerdict;
import org.rollcall.rpki.judge.Settings;
import org.rollcall.rpki.state.Authority;
import org.rollcall.rpki.state.FileChange;
import org.rollcall.rpki.state.Message;
import org.rollcall.rpki.state.Outcome;
import org.rollcall.rpki.state.PointState;
import org.rollcall.rpki.state.Summary;
import org.rollcall.schemas.ObjectLog;
import org.rollcall.schemas.Pieces;
import org.rollcall.schemas.avro.FetchEnd;
import org.rollcall.schemas.avro.FileRecord;
import org.rollcall.schemas.avro.FindingsRecord;
import org.rollcall.schemas.avro.PointChange;
import org.rollcall.validator.Reports;
import org.rollcall.validator.Sources;
import org.rollcall.validator.Staged;
import org.rollcall.validator.store.RecordCodec;
import org.rollcall.validator.wave.Batches;
import org.rollcall.validator.wave.Plan;
import org.rollcall.validator.wave.SourceBook;
import org.rollcall.validator.wave.Waiting;
import org.rollcall.validator.wave.Wave;

/** Judges a log in memory, on all cores, in the same waves as the topology and with the same findings. */
public final class LocalEngine implements ObjectLog {
    /** Records being parsed at once; this bounds the bytes held while the reader runs ahead. */
    private static final int IN_FLIGHT = 64;

    /** The most points that one task judges. */
    private static final int SHARE = 64;

    private final Settings settings;
    private final Consumer<FindingsRecord> findings;
    private final MemoryPoints points = new MemoryPoints();
    private final Map<String, SourceBook.Entry> sources = new HashMap<>();
    private final SourceBook book = new SourceBook(sources, (source, entry) -> {});
    private final Batches batches = new Batches();
    private final Map<String, Open> staged = new HashMap<>();
    private final Pieces pieces = new Pieces();
    private final List<CompletableFuture<Staged>> parsing = new ArrayList<>();
    /** Shared, since a monitor makes an engine for each piece of evidence. */
    private static final ForkJoinPool POOL =
            new ForkJoinPool(Runtime.getRuntime().availableProcessors());

    /** Apart, so that no judgement waits behind the parsing of later steps. */
    private static final ForkJoinPool AHEAD = new ForkJoinPool(
            Runtime.getRuntime().availableProcessors(), ForkJoinPool.defaultForkJoinWorkerThreadFactory, null, true);

    private Map<String, List<Message>> inbox = new HashMap<>();
    private long step;
    private long time;

    /** A fetch that has not ended, with its parts by point. */
    private record Open(String source, long started, Map<String, List<Supplier<Staged>>> parts, Set<String> parents) {}

    private record Judged(List<FindingsRecord> records, List<Message> messages) {}

    private record Source(String name, SourceBook.Entry entry) {}

    /** What is saved before the points. */
    private record Head(long step, long time, List<Source> sources, List<Message> messages) {}

    private final Waiting waiting = new Waiting() {
        @Override
        public Map<String, List<Supplier<Staged>>> parts(String fetch) {
            Open open = staged.get(fetch);
            return open == null ? Map.of() : open.parts;
        }

        @Override
        public boolean holdsCertificates(String fetch, String point) {
            Open open = staged.get(fetch);
            return open != null && open.parents.contains(point);
        }
    };

    public LocalEngine(Settings settings, Consumer<FindingsRecord> findings) {
        this.settings = settings;
        this.findings = findings;
    }

    @Override
    public void append(PointChange change) {
        contents(change).ifPresent(contents -> append(change, contents));
    }

    /**
     * Starts to parse a record ahead of its turn, while another thread may be judging. Running the result appends it. All records
     * of a log must come this way, or none.
     */
    public Runnable prepare(PointChange change) {
        Optional<CompletableFuture<Staged>> parsed = contents(change)
                .map(contents -> CompletableFuture.supplyAsync(() -> parse(change, contents, Map.of()), AHEAD));
        return () -> parsed.map(CompletableFuture::join).ifPresent(part -> stage(change, () -> part));
    }

    /** Empty if the record is a piece of a file that goes on. */
    private Optional<List<byte[]>> contents(PointChange change) {
        String fetchAndPoint = change.getFetch() + " " + change.getPoint();
        List<byte[]> contents = new ArrayList<>();
        for (FileRecord file : change.getFiles()) {
            Optional<byte[]> content = pieces.add(fetchAndPoint, file);
            if (content.isEmpty()) {
                return Optional.empty();
            }
            contents.add(content.get());
        }
        return Optional.of(contents);
    }

    private void append(PointChange change, List<byte[]> contents) {
        Map<String, Summary> served = state(change.getPoint()).served(change.getSource());
        if (parsing.size() == IN_FLIGHT) {
            awaitOldest(IN_FLIGHT / 2);
        }
        CompletableFuture<Staged> parsed = CompletableFuture.supplyAsync(() -> parse(change, contents, served), POOL);
        parsing.add(parsed);
        stage(change, parsed::join);
    }

    /** Waits for many at once, since being woken for each costs as much as reading a file. */
    private void awaitOldest(int count) {
        List<CompletableFuture<Staged>> oldest = parsing.subList(0, count);
        CompletableFuture.allOf(oldest.toArray(CompletableFuture<?>[]::new)).join();
        oldest.clear();
    }

    private void stage(PointChange change, Supplier<Staged> part) {
        Open open = staged.computeIfAbsent(
                change.getFetch(),
                fetch -> new Open(change.getSource(), change.getStarted(), new HashMap<>(), new HashSet<>()));
        open.parts
                .computeIfAbsent(change.getPoint(), point -> new ArrayList<>(1))
                .add(part);
        if (Waiting.holdsCertificates(change)) {
            open.parents.add(change.getPoint());
        }
    }

    private static Staged parse(PointChange change, List<byte[]> contents, Map<String, Summary> served) {
        List<FileChange> changes = new ArrayList<>(contents.size());
        for (int i = 0; i < contents.size(); i++) {
            FileRecord file = change.getFiles().get(i);
            changes.add(Sources.change(change.getPoint(), file, contents.get(i), () -> served.get(file.getName())));
        }
        return new Staged(changes, Staged.resets(change));
    }

    @Override
    public void end(FetchEnd end) {
        if (batches.isNew(end.getFetch())) {
            batches.add(end).forEach(this::step);
        }
    }

    private void step(List<FetchEnd> ends) {
        // No judgement may wait on the pool for any parsing.
        awaitOldest(parsing.size());
        Plan plan = book.begin(time, ends);
        time = plan.time();
        int wave = 0;
        do {
            judge(new Wave(plan, wave, false, settings, book, points, waiting));
            if (wave == 0) {
                plan.turns().stream()
                        .filter(Plan.Turn::isLast)
                        .forEach(turn -> staged.entrySet()
                                .removeIf(open -> open.getKey().equals(turn.fetch())
                                        || (open.getValue().source.equals(turn.source())
                                                && open.getValue().started < turn.started())));
            }
        } while (!inbox.isEmpty() && ++wave < Moment.MAX_WAVES);
        Wave.ending(step++, time, ends).forEach(findings);
    }

    private void judge(Wave wave) {
        Map<String, List<Message>> arrived = inbox;
        List<String> touched = Stream.concat(wave.points(), arrived.keySet().stream())
                .distinct()
                .toList();
        int share = Math.min(SHARE, 1 + touched.size() / (8 * POOL.getParallelism()));
        Queue<ForkJoinTask<Judged>> shares = new ArrayDeque<>();
        for (int from = 0; from < touched.size(); from += share) {
            List<String> some = touched.subList(from, Math.min(from + share, touched.size()));
            shares.add(POOL.submit(() -> judge(wave, some, arrived)));
        }
        inbox = new HashMap<>();
        // Findings go out in order, while later points are still being judged.
        while (!shares.isEmpty()) {
            Judged judged = shares.remove().join();
            judged.records.forEach(findings);
            judged.messages.forEach(this::post);
        }
    }

    private Judged judge(Wave wave, List<String> some, Map<String, List<Message>> arrived) {
        Judged judged = new Judged(new ArrayList<>(), new ArrayList<>());
        for (String point : some) {
            Outcome outcome = wave.judge(point, arrived.getOrDefault(point, List.of()));
            outcome.reports().forEach(report -> Reports.publish(report, settings.policy(), judged.records::add));
            judged.messages.addAll(outcome.messages());
        }
        return judged;
    }

    /** Takes a CA certificate as valid, with no path to a trust anchor, from the next fetch on. */
    public void trust(Authority authority) {
        post(new Message.Grant(authority));
    }

    private void post(Message message) {
        inbox.computeIfAbsent(message.point(), point -> new ArrayList<>(1)).add(message);
    }

    /** Gives all that it remembers after the last step, in pieces that {@link #restore} takes. */
    public void save(Consumer<byte[]> out) {
        out.accept(new RecordCodec<>(Head.class)
                .encode(new Head(
                        step,
                        time,
                        sources.entrySet().stream()
                                .map(source -> new Source(source.getKey(), source.getValue()))
                                .toList(),
                        inbox.values().stream().flatMap(List::stream).toList())));
        RecordCodec<SavedPoint> codec = new RecordCodec<>(SavedPoint.class);
        points.all().forEach(point -> out.accept(codec.encode(SavedPoint.of(point, state(point)))));
    }

    public void restore(Iterator<byte[]> pieces) {
        Head head = new RecordCodec<>(Head.class).decode(pieces.next());
        step = head.step;
        time = head.time;
        head.sources.forEach(source -> sources.put(source.name, source.entry));
        head.messages.forEach(this::post);
        RecordCodec<SavedPoint> codec = new RecordCodec<>(SavedPoint.class);
        pieces.forEachRemaining(piece -> {
            SavedPoint saved = codec.decode(piece);
            points.save(saved.point(), PointState.EMPTY, saved.state());
        });
    }

    public PointState state(String point) {
        return points.state(point);
    }

    /** The verdict on every file now served, in the order of their URIs' directories. */
    public Stream<ObjectVerdict> verdicts() {
        Map<Boolean, List<String>> byKind = points.all().stream()
                .sorted()
                .collect(Collectors.partitioningBy(point -> point.startsWith(Tal.POINT_PREFIX)));
        Set<Hash> anchors = new HashSet<>();
        requireNonNull(byKind.get(true))
                .forEach(point -> state(point).kept().keySet().forEach(file -> anchors.add(file.hash())));
        return requireNonNull(byKind.get(false)).stream()
                .flatMap(
                        point -> ObjectVerdict.all(point, state(point), anchors, book.moment(time, settings)).stream());
    }
}
