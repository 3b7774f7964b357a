package org.rollcall.cli.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rollcall.cli.bench.Benchmark.say;
import static org.rollcall.testkit.Await.await;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.rollcall.cli.embedded.Embedded;
import org.rollcall.cli.lab.Stage;
import org.rollcall.cli.support.Child;
import org.rollcall.cli.support.TestKafka;
import org.rollcall.cli.support.Web;
import org.rollcall.issuer.lab.Churn;
import org.rollcall.issuer.lab.Fault;
import org.rollcall.issuer.lab.LabCa;
import org.rollcall.issuer.lab.Tree;
import org.rollcall.schemas.Cluster;
import org.rollcall.schemas.Pause;
import org.rollcall.schemas.Stopwatch;
import org.rollcall.schemas.Text;
import org.rollcall.schemas.TopicReader;
import org.rollcall.schemas.Worker;
import org.rollcall.schemas.avro.Progress;
import org.rollcall.schemas.avro.StatusRecord;
import org.rollcall.schemas.view.StatusView;

/** One monitor, everything embedded, following a lab of global size that this process serves over RRDP. */
public final class LiveBenchmark {
    static final int OBJECTS = Integer.getInteger("bench.objects", 565_000);
    private static final int REAL_SECONDS = 300;
    private static final int CHURN_SECONDS = 120;
    private static final int IDLE_SECONDS = 60;

    private final Stage stage;
    private final Path data;
    private final AtomicInteger snapshots = new AtomicInteger();
    private final List<Seen> steps = new CopyOnWriteArrayList<>();
    private Child monitor;

    /** A step's keys in {@code rpki.status}, which are committed with its events, and the seconds from its fetch's end until they could be read. */
    private record Seen(Set<String> keys, double latency) {}

    public LiveBenchmark(Stage stage) throws IOException {
        this.stage = stage;
        data = Files.createTempDirectory(Benchmark.DIRECTORY, "data-");
        stage.server()
                .intercept(exchange ->
                        exchange.getRequestURI().getPath().endsWith("snapshot.xml") && snapshots.incrementAndGet() < 0);
    }

    public static Stage stage(int objects) throws IOException {
        return new Stage(
                "live",
                Benchmark.DIRECTORY,
                new InetSocketAddress("localhost", 0),
                (int) (objects / Tree.OBJECTS_PER_POINT),
                objects,
                () -> {});
    }

    /** @param week whether a week of churn follows, with questions about it */
    public void measure(boolean week) throws IOException {
        Files.write(Benchmark.DIRECTORY.resolve("live-routes.txt"), (Iterable<String>)
                stage.tree().routes()::iterator);
        try {
            double load = seconds(() -> Web.consoleOf(start("--refresh", "1s"))
                    .awaitCaughtUp(stage.tree().all().size()));
            say(
                    "live, %d objects, %s VRPs%n  first fetch judged after %.0f s; %s",
                    stage.tree().lab().files().size(),
                    Web.consoleOf(monitor).json("/api/v1/status").path("vrps"),
                    load,
                    memory());
            try (Worker follower = new Worker("steps", this::follow, failure -> say("%s", failure))) {
                latency();
                giant();
                servedToAlert();
            }
            pages();
            say("  after all of that, %s", memory());
            if (week) {
                new Week(stage, Web.consoleOf(monitor), data).run();
                say("  after the week, %s", memory());
            }
            monitor.terminate().exits(0);
            restart("SIGTERM");
            idle();
            realChurn();
            monitor.close();
            restart("kill -9");
            say(
                    "  data directory: %s MB",
                    Child.run(Benchmark.LOGS, "du", "-sm", data).out().split("\\s")[0]);
        } finally {
            monitor.close();
            stage.spoiled().forEach(stage::repair);
            Child.run(Benchmark.LOGS, "rm", "-rf", data);
        }
    }

    private Child start(String... more) {
        monitor = new Child(
                Benchmark.LOGS,
                "live",
                Benchmark.ROLLCALL,
                "run",
                "--tal",
                Benchmark.DIRECTORY.resolve("live.tal"),
                "--rrdp-root-cert",
                stage.root(),
                "--allow-dubious-hosts",
                "--routes",
                Benchmark.DIRECTORY.resolve("live-routes.txt"),
                "--watch",
                "AS64600",
                // A week's bytes come within one day's budget.
                "--budget-scale",
                10,
                "--data-dir",
                data,
                "--http",
                "127.0.0.1:0",
                "--format",
                "json",
                more);
        return monitor;
    }

    static double seconds(Runnable work) {
        long start = System.nanoTime();
        work.run();
        return (System.nanoTime() - start) / 1e9;
    }

    private String memory() {
        return "peak resident memory "
                + Long.parseLong(Child.read(Path.of("/proc/" + monitor.process().pid() + "/status"))
                                .replaceFirst("(?s).*VmHWM:\\s*(\\d+).*", "$1"))
                        / 1024
                + " MB";
    }

    private void follow(BooleanSupplier running) {
        Cluster cluster = new TestKafka(Embedded.recorded(data).orElseThrow(), "rpki").connect(0);
        Set<String> keys = new HashSet<>();
        try (TopicReader<StatusRecord> status = new TopicReader<>(
                        cluster, cluster.topics().status())
                .from(Instant.now())
                .only(key -> keys.add(key) && key.equals(StatusView.PROGRESS_KEY))) {
            while (running.getAsBoolean()) {
                status.poll(Duration.ofMillis(200), (key, record) -> {
                    Progress step = (Progress) record.getBody();
                    steps.add(new Seen(
                            Set.copyOf(keys),
                            (System.currentTimeMillis() - step.getPublishedAt() + step.getLatency()) / 1e3));
                    keys.clear();
                });
            }
        }
    }

    private List<Double> latencies(String keyPrefix) {
        return steps.stream()
                .filter(step -> step.keys.stream().anyMatch(key -> key.startsWith(keyPrefix)))
                .map(Seen::latency)
                .toList();
    }

    /** Each second a hundred CAs publish, and one is spoiled or repaired, so that each fetch makes an event. */
    private void latency() {
        Instant start = Instant.now();
        for (int second = 0; second < CHURN_SECONDS; second++) {
            int victim = second;
            stage.together(() -> {
                stage.churn(100);
                List<LabCa> spoiled = stage.spoiled();
                stage.spoil(Fault.FILES_UNLISTED, stage.tree().leaves().get(victim));
                spoiled.forEach(stage::repair);
            });
            Pause.of(Collections.max(
                    List.of(Duration.ZERO, Duration.between(Instant.now(), start.plusSeconds(second + 1)))));
        }
        double rate = 100_000.0
                * CHURN_SECONDS
                / Duration.between(start, Instant.now()).toMillis();
        stage.spoiled().forEach(stage::repair);
        await(
                "the backlog's end",
                () -> Web.consoleOf(monitor)
                        .json("/api/v1/alerts?headline=true")
                        .isEmpty());
        List<Double> latencies = latencies(StatusView.alertKey(""));
        say(
                "  %.0f changed points a second, %d fetches with events: median %.2f s, p99 %.2f s, most %.2f s",
                rate,
                latencies.size(),
                Cost.quantile(latencies, 0.5),
                Cost.quantile(latencies, 0.99),
                Cost.quantile(latencies, 1));
    }

    private void giant() {
        String key = StatusView.caKey(stage.tree().largest().point());
        for (int run = 1; run <= 7; run++) {
            int wanted = run;
            stage.reissueRoa(stage.tree().largest());
            await("the giant's step", () -> latencies(key).size() >= wanted);
            Pause.of(Duration.ofSeconds(1));
        }
        say("  one ROA changed among 49,000: median %.2f s of %s", Cost.quantile(latencies(key), 0.5), latencies(key));
    }

    private void awaitAlert(LabCa ca) {
        await(monitor::err, () -> monitor.out().contains(ca.point()) || !monitor.isAlive());
        assertThat(monitor.isAlive()).as(monitor.err()).isTrue();
    }

    private LabCa spoilNext() {
        LabCa ca = stage.tree().leaves().stream()
                .skip(Tree.BUSY)
                .filter(leaf -> !stage.spoiled().contains(leaf)
                        && leaf.site().equals(stage.tree().sites().get(7)))
                .findFirst()
                .orElseThrow();
        stage.spoil(Fault.FILES_MISSING, ca);
        return ca;
    }

    private void servedToAlert() {
        List<Double> times = Stream.generate(this::spoilNext)
                .limit(15)
                .map(ca -> seconds(() -> awaitAlert(ca)))
                .toList();
        say(
                "  served to printed, with --refresh 1s: median %.2f s, most %.2f s of %d",
                Cost.quantile(times, 0.5), Cost.quantile(times, 1), times.size());
    }

    private void pages() {
        Web web = Web.consoleOf(monitor);
        for (String path : List.of(
                "/",
                "/alerts",
                "/points",
                "/repositories",
                "/point?uri=" + stage.tree().largest().point(),
                "/search?q=10.1.0.0/16",
                "/search?q=AS64600",
                "/search?q=" + stage.tree().largest().signer().keyId())) {
            List<Double> times = Stream.generate(() -> 1000
                            * seconds(
                                    () -> assertThat(web.get(path).statusCode()).isLessThan(400)))
                    .limit(21)
                    .toList();
            say(
                    "  %-16s first %.0f ms, median %.0f ms, most after the first %.0f ms",
                    Text.cut(path, 16),
                    times.get(0),
                    Cost.quantile(times, 0.5),
                    Cost.quantile(times.subList(1, 21), 1));
        }
    }

    private void restart(String after) {
        LabCa ca = spoilNext();
        int before = snapshots.get();
        double took = seconds(() -> {
            start();
            awaitAlert(ca);
        });
        say("  restart after %s: alert after %.1f s, %d snapshots downloaded", after, took, snapshots.get() - before);
    }

    private void idle() {
        Pause.of(Duration.ofSeconds(45));
        // The alerts above came far faster than their evidence is made.
        while (!Web.consoleOf(monitor).get("/metrics").body().contains("rollcall_evidence_waiting 0")) {
            Pause.of(Duration.ofSeconds(2));
        }
        Supplier<Duration> cpu =
                () -> monitor.process().info().totalCpuDuration().orElseThrow();
        Duration before = cpu.get();
        Pause.of(Duration.ofSeconds(IDLE_SECONDS));
        say(
                "  idle, default settings: %.1f%% of one core over %d s; %s",
                cpu.get().minus(before).toMillis() / 10.0 / IDLE_SECONDS, IDLE_SECONDS, memory());
    }

    /** The real RPKI's rate, with a delta in each repository for each poll. */
    private void realChurn() {
        Churn churn = new Churn(stage.tree());
        Duration before = monitor.process().info().totalCpuDuration().orElseThrow();
        Stopwatch began = Stopwatch.start();
        for (int minute = 1; minute <= REAL_SECONDS / 60; minute++) {
            stage.together(() -> churn.publish(Churn.MANIFESTS / 1440, Set.copyOf(stage.spoiled())));
            Pause.of(Duration.ofMinutes(minute).minus(began.elapsed()));
        }
        double cpu = monitor.process()
                        .info()
                        .totalCpuDuration()
                        .orElseThrow()
                        .minus(before)
                        .toMillis()
                / 1e3;
        say(
                "  real churn, default settings: %.1f s of CPU in %d s, or %.0f s an hour",
                cpu, began.elapsed().toSeconds(), cpu * 3600 / began.elapsed().toSeconds());
    }
}
