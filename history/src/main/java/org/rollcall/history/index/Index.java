package org.rollcall.history.index;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiPredicate;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.rollcall.history.evidence.Evidence;
import org.rollcall.history.evidence.Vault;
import org.rollcall.ingest.evidence.Collector;
import org.rollcall.rpki.Hash;
import org.rollcall.rpki.KeyId;
import org.rollcall.rpki.judge.Settings;
import org.rollcall.schemas.Cluster;
import org.rollcall.schemas.Failure;
import org.rollcall.schemas.Pause;
import org.rollcall.schemas.Stopwatch;
import org.rollcall.schemas.Worker;
import org.rollcall.schemas.avro.AlertEvent;
import org.rollcall.schemas.avro.AuthorityRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the index up with the log, and the evidence of each alert above info. A failure of either stops no monitoring. */
public final class Index implements AutoCloseable {
    static final String FOLDER = "index-1";

    private static final Logger LOG = LoggerFactory.getLogger(Index.class);
    private static final Duration BEAT = Duration.ofSeconds(1);
    /** A question does not wait for this: it has the log read at once. */
    private static final Duration IDLE_BEAT = Duration.ofSeconds(4);

    private static final Duration LOOK_AT_START = Duration.ofSeconds(30);
    private static final Duration AFTER_FAILURE = Duration.ofMinutes(1);
    private static final byte[] PRUNED = Table.MARKS.key("pruned");

    private final Cluster cluster;
    private final Settings settings;
    private final Store store;
    private final Contents contents;
    private final Vault vault;
    private final Worker follower;
    private final Optional<Worker> keeper;
    private final Semaphore wanted = new Semaphore(0);
    /** Completed when the round of reading that begins next has ended. */
    private final AtomicReference<CompletableFuture<Boolean>> next = new AtomicReference<>(new CompletableFuture<>());

    private String lastMadeFor = "";
    private Optional<Evidence> lastMade = Optional.empty();
    private volatile boolean built;
    private volatile Start start = new Start(0, 0, 0);

    /** The first offsets that the topics still have. */
    record Start(long objects, long findings, long alerts) {}

    /** @param folder where the index and the kept evidence live */
    public Index(Cluster cluster, Settings settings, Path folder, Vault vault) {
        this(cluster, settings, folder, vault, true);
    }

    /** For a question to a stopped monitor. Evidence that is due stays due, since only the monitor knows its cap. */
    public static Index forQuestions(Cluster cluster, Settings settings, Path folder) {
        return new Index(cluster, settings, folder, new Vault(folder, 0), false);
    }

    private Index(Cluster cluster, Settings settings, Path folder, Vault vault, boolean keeping) {
        this.cluster = cluster;
        this.settings = settings;
        this.vault = vault;
        store = open(folder.resolve(FOLDER));
        Follower.stopFollowing(store);
        contents = new Contents(cluster);
        follower = worker("index", this::follow);
        keeper = keeping ? Optional.of(worker("evidence", this::keep)) : Optional.empty();
    }

    /** Nothing in the index is its own, so one that cannot be opened is built again. */
    private static Store open(Path directory) {
        try {
            return new Store(directory, true);
        } catch (Failure damaged) {
            LOG.warn("{} cannot be opened, and is built again", directory);
            Arrays.stream(requireNonNullElse(directory.toFile().listFiles(), new File[0]))
                    .forEach(File::delete);
            return new Store(directory, true);
        }
    }

    private static Worker worker(String name, Worker.Session session) {
        return new Worker(
                name,
                running -> {
                    try {
                        session.run(running);
                    } catch (RuntimeException e) {
                        if (running.getAsBoolean()) {
                            LOG.warn("The {} starts again: {}", name, Failure.describe(e));
                            Pause.of(
                                    e instanceof KafkaException && !(e instanceof AuthorizationException)
                                            ? BEAT
                                            : AFTER_FAILURE);
                        }
                    }
                },
                error -> LOG.error("The {} has stopped: {}", name, Failure.describe(error)));
    }

    private void follow(BooleanSupplier running) {
        CompletableFuture<Boolean> round = new CompletableFuture<>();
        try (Follower reading = new Follower(cluster, store)) {
            reading.start(contents);
            for (Stopwatch looked = Stopwatch.LONG_AGO; running.getAsBoolean(); ) {
                round = next.getAndSet(new CompletableFuture<>());
                Duration pause = reading.catchUp() ? BEAT : IDLE_BEAT;
                built = true;
                round.complete(true);
                if (looked.hasPassed(LOOK_AT_START)) {
                    start = reading.logStart();
                    looked = Stopwatch.start();
                }
                if (wanted.tryAcquire(pause.toMillis(), TimeUnit.MILLISECONDS)) {
                    wanted.drainPermits();
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            built = false;
            round.complete(false);
            Follower.stopFollowing(store);
        }
    }

    /** Waits for it to take in what the log holds now. False if it is still being built; after that, it may only be behind. */
    public boolean catchUp(Duration patience) {
        return awaitRound(patience) || built;
    }

    private boolean awaitRound(Duration patience) {
        CompletableFuture<Boolean> round = requireNonNull(next.get());
        wanted.release();
        return round.copy()
                .completeOnTimeout(false, patience.toMillis(), TimeUnit.MILLISECONDS)
                .join();
    }

    public Questions questions() {
        return new Questions(store);
    }

    /** The event that opened an alert. */
    public Optional<AlertEvent> opening(String id) {
        return store.get(Table.OPENINGS.key(id)).flatMap(offset -> contents.event(Table.number(offset, 0)));
    }

    /** Empty if the log no longer has the bytes. */
    public Optional<Evidence> evidence(AlertEvent opening) {
        return evidence(opening, Excerpt.ASKED_BYTES);
    }

    private synchronized Optional<Evidence> evidence(AlertEvent opening, long maxBytes) {
        Collector.requireSigned(opening);
        // Someone who asks as an alert opens asks while its evidence is being made for keeping.
        if (!opening.getId().equals(lastMadeFor)) {
            Excerpt states = new Excerpt(store, contents, opening, maxBytes);
            lastMade = Evidence.of(opening, states, states.split(), settings);
            boolean reusable = states.bytes() <= Excerpt.KEPT_BYTES
                    && lastMade.filter(Evidence::reproduces).isPresent();
            lastMadeFor = reusable ? opening.getId() : "";
        }
        return lastMade;
    }

    /** The latest file of a point whose name and hash are wanted, and whose bytes pass a test. */
    public Optional<byte[]> find(String point, BiPredicate<String, Hash> wanted, Predicate<byte[]> test) {
        return contents.find(store, point, wanted, test);
    }

    /** The valid certificates of a key. */
    public Collection<AuthorityRecord> certificates(KeyId key) {
        List<AuthorityRecord> found = new ArrayList<>();
        store.forEach(Table.CERTIFICATES.key(key.hex()), entry -> found.add(Filing.CERTIFICATES.decode(entry.value())));
        return found;
    }

    /** How many events wait for their alerts' evidence to be kept. */
    public long unkept() {
        long[] count = {0};
        store.forEach(Table.UNKEPT.key(), entry -> count[0]++);
        return count[0];
    }

    /** The reader's own alerts come first, then headlines. It takes a quarter of one core at most, since its garbage delays alerts too. */
    private void keep(BooleanSupplier running) {
        vault.measure();
        for (Duration pause = Duration.ZERO; running.getAsBoolean() && Pause.of(pause); ) {
            long began = System.nanoTime();
            Optional<Store.Entry> due = built ? store.first(Table.UNKEPT.key(), 0) : Optional.empty();
            if (due.isPresent()) {
                String id = new String(due.get().value(), UTF_8);
                if (vault.has(id) || keep(id)) {
                    store.delete(due.get().key());
                }
            } else if (built) {
                prune(start);
            }
            pause = due.isPresent() ? Duration.ofNanos(3 * (System.nanoTime() - began)) : BEAT;
        }
    }

    /** False if it must be tried again. */
    private boolean keep(String id) {
        if (!awaitRound(BEAT)) {
            return false;
        }
        try {
            opening(id)
                    .ifPresent(alert ->
                            evidence(alert, Excerpt.KEPT_BYTES).ifPresent(evidence -> vault.put(alert, evidence)));
        } catch (KafkaException e) {
            throw e;
        } catch (RuntimeException e) {
            if (Thread.currentThread().isInterrupted()) {
                return false;
            }
            LOG.warn("The evidence of alert {} is not kept: {}", id, Failure.describe(e));
        }
        return true;
    }

    private void prune(Start to) {
        byte[] mark = Table.numbers(to.findings, to.alerts);
        if (to.findings + to.alerts > 0
                && store.get(PRUNED).filter(done -> Arrays.equals(done, mark)).isEmpty()) {
            new Pruning(store, to.findings).run(to.objects, to.alerts);
            contents.firstEventTime(to.alerts)
                    .filter(time -> to.alerts > 0)
                    .ifPresent(time -> vault.expire(
                            time, id -> store.get(Table.OPENINGS.key(id)).isEmpty()));
            store.put(PRUNED, mark);
        }
    }

    @Override
    public void close() {
        keeper.ifPresent(Worker::close);
        follower.close();
        contents.close();
        store.close();
    }
}
