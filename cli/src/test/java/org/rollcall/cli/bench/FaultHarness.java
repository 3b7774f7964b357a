package org.rollcall.cli.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import org.rollcall.cli.lab.Stage;
import org.rollcall.cli.pipeline.LocalJudge;
import org.rollcall.cli.support.Child;
import org.rollcall.cli.support.TestKafka;
import org.rollcall.cli.support.World;
import org.rollcall.console.Health;
import org.rollcall.console.Monitor;
import org.rollcall.ingest.LogReader;
import org.rollcall.issuer.lab.Fault;
import org.rollcall.issuer.lab.LabCa;
import org.rollcall.rpki.judge.Settings;
import org.rollcall.schemas.Cluster;
import org.rollcall.schemas.Pause;
import org.rollcall.schemas.TopicReader;
import org.rollcall.schemas.Worker;
import org.rollcall.schemas.avro.AlertEvent;
import org.rollcall.schemas.view.Scope;

/**
 * Breaks a cluster while CAs publish and misbehave. The alert topic must then hold exactly the episodes that were
 * caused, and equal a local replay of the log.
 */
public final class FaultHarness {
    private static final List<Fault> FAULTS = List.of(
            Fault.FILES_MISSING,
            Fault.HASH_MISMATCH,
            Fault.MANIFEST_MISSING,
            Fault.MANIFEST_INVALID,
            Fault.FILES_UNLISTED,
            Fault.MANIFEST_NUMBER_REGRESSED,
            Fault.MANIFEST_NUMBER_REUSED);
    private static final Duration RECOVERY = Duration.ofMinutes(4);

    private final Random random;
    private final Stage stage;
    private final Fleet fleet;
    private final Map<String, Runnable> blows = new TreeMap<>();
    private final List<String> caused = new ArrayList<>();
    private final List<AlertEvent> events = new ArrayList<>();

    private FaultHarness(long seed, Stage stage, Fleet fleet) {
        this.random = new Random(seed);
        this.stage = stage;
        this.fleet = fleet;
        List.of("ingest", "validator", "alerts")
                .forEach(name -> blows.put("kill -9 " + name, () -> outage(name, () -> {})));
        blows.put(
                "kill -9 a broker",
                () -> outage("broker" + random.nextInt(3), () -> pause(4000, 9000))
                        .awaitText("started"));
        blows.put("add a validator", () -> fleet.start("second validator").awaitText("Started"));
        blows.put("remove a validator", () -> {
            fleet.start("second validator");
            fleet.stop("second validator");
        });
        List.of("ingest", "validator")
                .forEach(name ->
                        blows.put("delete the state of " + name, () -> outage(name, () -> fleet.deleteState(name))));
        blows.put(
                "take the registry away",
                () -> outage("registry", () -> {
                    outage("alerts", () -> {});
                    pause(4000, 8000);
                }));
        blows.put(
                "build a backlog",
                () -> outage("validator", () -> {
                    fleet.kill("second validator");
                    pause(12_000, 20_000);
                }));
    }

    public static void main(String[] arguments) throws IOException {
        run(
                Files.createTempDirectory(Files.createDirectories(Benchmark.DIRECTORY), "faults-"),
                Integer.parseInt(arguments[0]),
                arguments.length > 1 ? Long.parseLong(arguments[1]) : 1);
        System.exit(0);
    }

    public static void run(Path directory, int count, long seed) throws IOException {
        try (Stage stage = new Stage("faults", directory, new InetSocketAddress("localhost", 0), 80, 400, () -> {});
                Fleet fleet = new Fleet(directory, stage)) {
            fleet.startAll();
            new FaultHarness(seed, stage, fleet).play(count);
        }
    }

    private Child outage(String name, Runnable meanwhile) {
        fleet.kill(name);
        meanwhile.run();
        return fleet.start(name);
    }

    private void pause(int least, int most) {
        Pause.of(Duration.ofMillis(random.nextInt(least, most)));
    }

    private void play(int count) {
        Cluster cluster = fleet.kafka.connect(0);
        try (Monitor monitor = new Monitor(cluster, Scope.ALL, failure -> Benchmark.say("%s", failure))) {
            until(
                    "the first fetch",
                    () -> monitor.read(now -> now.census().all().of(Health.CURRENT)
                            == stage.tree().all().size()));
        }
        List<String> deck = new ArrayList<>();
        try (TopicReader<AlertEvent> alerts =
                        new TopicReader<>(cluster, cluster.topics().alerts());
                Worker churn = new Worker(
                        "churn",
                        running -> {
                            stage.churn(1);
                            Pause.of(Duration.ofSeconds(1));
                        },
                        failure -> Benchmark.say("%s", failure))) {
            for (int round = 1; round <= count; round++) {
                if (deck.isEmpty()) {
                    deck.addAll(blows.keySet());
                    Collections.shuffle(deck, random);
                }
                String blow = deck.remove(0);
                Instant start = Instant.now();
                misbehave(round);
                // The blow lands while that change is somewhere on its way.
                pause(0, 1500);
                blows.get(blow).run();
                misbehave(round + 30);
                catchUp(alerts);
                repair();
                catchUp(alerts);
                Benchmark.say(
                        "%2d %-30s alerting again after %d s",
                        round, blow, Duration.between(start, Instant.now()).toSeconds());
            }
        }
        List<AlertEvent> replayed = new ArrayList<>();
        new LogReader(cluster, point -> true)
                .read(
                        new LocalJudge(
                                Settings.DEFAULT,
                                LocalJudge.plainLedger(List.of()),
                                step -> replayed.addAll(step.events())),
                        Instant.EPOCH,
                        Long.MAX_VALUE);
        assertThat(TestKafka.read(cluster, cluster.topics().alerts())).isEqualTo(replayed);
        assertThat(World.brief(replayed)).containsExactlyInAnyOrderElementsOf(caused);
        Benchmark.say("%d faults: %d events, equal to a local replay's and to those caused", count, replayed.size());
    }

    private void misbehave(int index) {
        LabCa ca = stage.tree().leaves().get(index % stage.tree().leaves().size());
        Fault fault = FAULTS.get(random.nextInt(FAULTS.size()));
        stage.spoil(fault, ca);
        caused.add("open " + fault.code() + " " + ca.name());
    }

    private void repair() {
        caused.addAll(caused.subList(caused.size() - 2, caused.size()).stream()
                .map(event -> event.replace("open ", "resolved "))
                .toList());
        stage.spoiled().forEach(stage::repair);
    }

    private void catchUp(TopicReader<AlertEvent> alerts) {
        until("the events " + caused.subList(caused.size() - 2, caused.size()), () -> {
            alerts.poll(Duration.ofMillis(100), (id, event) -> events.add(event));
            return events.size() >= caused.size();
        });
        assertThat(World.brief(events)).containsExactlyInAnyOrderElementsOf(caused);
    }

    private void until(String what, BooleanSupplier condition) {
        Instant giveUp = Instant.now().plus(RECOVERY);
        while (!condition.getAsBoolean()) {
            fleet.requireAlive();
            assertThat(Instant.now()).as("waiting for " + what).isBefore(giveUp);
            Pause.of(Duration.ofMillis(100));
        }
    }
}
