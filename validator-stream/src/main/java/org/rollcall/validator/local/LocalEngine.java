package org.rollcall.validator.local;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rollcall.rpki.Hash;
import org.rollcall.rpki.Tal;
import org.rollcall.rpki.judge.Judge;
import org.rollcall.rpki.judge.Moment;
import org.rollcall.rpki.judge.ObjectVerdict;
import org.rollcall.rpki.judge.Settings;
import org.rollcall.rpki.state.Authority;
import org.rollcall.rpki.state.FileChange;
import org.rollcall.rpki.state.Message;
import org.rollcall.rpki.state.Outcome;
import org.rollcall.rpki.state.PointInput;
import org.rollcall.rpki.state.PointState;
import org.rollcall.rpki.state.Summary;
import org.rollcall.schemas.AvroCodec;
import org.rollcall.schemas.ObjectLog;
import org.rollcall.schemas.avro.FetchEnd;
import org.rollcall.schemas.avro.FetchKind;
import org.rollcall.schemas.avro.FileRecord;
import org.rollcall.schemas.avro.FindingsRecord;
import org.rollcall.schemas.avro.PointChange;
import org.rollcall.schemas.avro.WaveEnd;
import org.rollcall.validator.Reports;
import org.rollcall.validator.Sources;
import org.rollcall.validator.Staged;

/** Judges a log in memory, on all cores, in the same waves as the topology and with the same findings. */
public final class LocalEngine implements ObjectLog {
    /** Records being parsed at once; this bounds the bytes held while the reader runs ahead. */
    private static final int IN_FLIGHT = 64;

    private final Settings settings;
    private final Consumer<FindingsRecord> findings;
    private final Map<String, PointState> states = new ConcurrentHashMap<>();
    private final Map<String, OptionalLong> fetched = new HashMap<>();
    private final Map<String, Open> staged = new HashMap<>();
    private final Map<String, ByteArrayOutputStream> pieces = new HashMap<>();
    private final Semaphore room = new Semaphore(IN_FLIGHT);
    private final ForkJoinPool pool;
    private Map<String, List<Message>> inbox = new HashMap<>();
    private long step;
    private long time;

    /** A fetch that has not ended, with its parts by point. */
    private record Open(String source, long started, Map<String, List<CompletableFuture<Staged>>> parts) {}

    public LocalEngine(Settings settings, Consumer<FindingsRecord> findings) {
        this.settings = settings;
        this.findings = findings;
        this.pool = new ForkJoinPool(Runtime.getRuntime().availableProcessors());
    }

    @Override
    public void append(PointChange change) {
        String fetchAndPoint = change.getFetch() + " " + change.getPoint();
        List<byte[]> contents = new ArrayList<>();
        for (FileRecord file : change.getFiles()) {
            byte[] content = AvroCodec.bytes(file.getContent());
            if (file.getMore() || pieces.containsKey(fetchAndPoint)) {
                pieces.computeIfAbsent(fetchAndPoint, key -> new ByteArrayOutputStream())
                        .writeBytes(content);
                if (file.getMore()) {
                    return;
                }
                content = requireNonNull(pieces.remove(fetchAndPoint)).toByteArray();
            }
            contents.add(content);
        }
        Map<String, Summary> served = state(change.getPoint()).served(change.getSource());
        room.acquireUninterruptibly();
        CompletableFuture<Staged> parsed = CompletableFuture.supplyAsync(
                () -> {
                    try {
                        return parse(change, contents, served);
                    } finally {
                        room.release();
                    }
                },
                pool);
        staged.computeIfAbsent(
                        change.getFetch(), fetch -> new Open(change.getSource(), change.getStarted(), new HashMap<>()))
                .parts
                .computeIfAbsent(change.getPoint(), point -> new ArrayList<>(1))
                .add(parsed);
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
        time = Sources.advance(time, end);
        if (Sources.succeeded(end)) {
            fetched.put(end.getSource(), OptionalLong.of(end.getStarted()));
        } else if (end.getKind() == FetchKind.DROPPED) {
            fetched.remove(end.getSource());
        }
        Map<String, List<Staged>> parts = new HashMap<>();
        Open ended = staged.remove(end.getFetch());
        if (ended != null) {
            ended.parts.forEach((point, futures) -> parts.put(
                    point, futures.stream().map(CompletableFuture::join).toList()));
        }
        staged.values()
                .removeIf(
                        abandoned -> abandoned.source.equals(end.getSource()) && abandoned.started < end.getStarted());
        Set<String> due = new HashSet<>();
        Set<String> points = new HashSet<>(parts.keySet());
        states.forEach((point, state) -> {
            if (state.agenda().deadline() <= time
                    || (Sources.succeeded(end) && state.agenda().awaited().contains(end.getSource()))) {
                due.add(point);
                points.add(point);
            } else if (Sources.replacesAll(end) && state.files().containsKey(end.getSource())) {
                points.add(point);
            }
        });
        int wave = 0;
        do {
            Map<String, List<Message>> messages = inbox;
            FetchEnd opening = wave == 0 ? end : null;
            points.addAll(messages.keySet());
            judge(
                    points,
                    point -> Staged.input(
                            opening,
                            parts.getOrDefault(point, List.of()),
                            messages.getOrDefault(point, List.of()),
                            due.contains(point)),
                    moment(wave));
            points.clear();
        } while (!inbox.isEmpty() && ++wave < Moment.MAX_WAVES);
        findings.accept(new FindingsRecord(new WaveEnd(step++, time, end, 1, 0L, true)));
    }

    private void judge(Set<String> points, Function<String, PointInput> inputs, Moment moment) {
        record Result(List<FindingsRecord> records, List<Message> messages) {}
        List<Result> results = pool.submit(() -> List.copyOf(points).parallelStream()
                        .map(point -> {
                            Outcome outcome = Judge.judge(point, state(point), inputs.apply(point), moment);
                            states.put(point, outcome.state());
                            List<FindingsRecord> records = new ArrayList<>();
                            outcome.reports()
                                    .forEach(report -> Reports.publish(report, settings.policy(), records::add));
                            return new Result(records, outcome.messages());
                        })
                        .toList())
                .join();
        inbox = new HashMap<>();
        for (Result result : results) {
            result.records.forEach(findings);
            result.messages.forEach(message -> inbox.computeIfAbsent(message.point(), point -> new ArrayList<>(1))
                    .add(message));
        }
    }

    private Moment moment(int wave) {
        return new Moment(time, wave, settings, source -> fetched.getOrDefault(source, OptionalLong.empty()));
    }

    /** Takes a CA certificate as valid, with no path to a trust anchor, from the next fetch on. */
    public void trust(Authority authority) {
        inbox.computeIfAbsent(authority.point(), point -> new ArrayList<>()).add(new Message.Grant(authority));
    }

    public PointState state(String point) {
        return states.getOrDefault(point, PointState.EMPTY);
    }

    /** The verdict on every file now served, in the order of their URIs' directories. */
    public Stream<ObjectVerdict> verdicts() {
        Map<Boolean, List<String>> byKind = states.keySet().stream()
                .sorted()
                .collect(Collectors.partitioningBy(point -> point.startsWith(Tal.POINT_PREFIX)));
        Set<Hash> anchors = new HashSet<>();
        requireNonNull(byKind.get(true))
                .forEach(point -> state(point).kept().keySet().forEach(file -> anchors.add(file.hash())));
        return requireNonNull(byKind.get(false)).stream()
                .flatMap(point -> ObjectVerdict.all(point, state(point), anchors, moment(0)).stream());
    }
}
