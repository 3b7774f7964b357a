package org.rollcall.cli.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rollcall.cli.bench.Benchmark.say;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rollcall.cli.lab.Stage;
import org.rollcall.cli.support.Child;
import org.rollcall.cli.support.Web;
import org.rollcall.issuer.lab.Churn;
import org.rollcall.issuer.lab.LabCa;
import org.rollcall.issuer.lab.Tree;
import org.rollcall.rpki.object.ObjectParser;
import org.rollcall.rpki.object.Roa;
import org.rollcall.rpki.object.RpkiObject;
import org.rollcall.schemas.Pause;
import org.rollcall.schemas.Stopwatch;
import org.rollcall.schemas.view.Alerts;

/**
 * A month of honest churn through one monitor, with a day in twenty seconds. The retention, the baselines and the segments are
 * shortened alike. The objects' own lifetimes are not, so nothing comes near its expiry.
 */
final class Soak {
    private static final int DAY = 20;
    private static final int OBJECTS = 5000;
    private static final Set<Integer> RESTARTS = Set.of(3, 6, 9);

    private final Stage stage;
    private final Path directory;
    private final Set<LabCa> spared = new HashSet<>();
    private final Deque<Runnable> rollover = new ArrayDeque<>();
    private final List<Child> runs = new ArrayList<>();

    private Soak(Stage stage, Path directory) {
        this.stage = stage;
        this.directory = directory;
    }

    static void run() throws IOException {
        Path directory = Files.createTempDirectory(Benchmark.DIRECTORY, "soak-");
        Files.createDirectory(directory.resolve("tmp"));
        try (Stage stage = new Stage(
                "soak",
                directory,
                new InetSocketAddress("localhost", 0),
                (int) (OBJECTS / Tree.OBJECTS_PER_POINT),
                OBJECTS,
                () -> {})) {
            Soak soak = new Soak(stage, directory);
            try {
                soak.month();
            } finally {
                soak.runs.forEach(Child::close);
            }
        }
        Child.run(Benchmark.LOGS, "rm", "-rf", directory);
    }

    private Child monitor() {
        return runs.get(runs.size() - 1);
    }

    private void start() {
        runs.add(new Child(
                Benchmark.LOGS,
                "soak",
                "env",
                "ROLLCALL_JAVA_OPTS=-Djava.io.tmpdir=" + directory.resolve("tmp"),
                Benchmark.ROLLCALL,
                "run",
                "--tal",
                directory.resolve("soak.tal"),
                "--rrdp-root-cert",
                stage.root(),
                "--allow-dubious-hosts",
                "--data-dir",
                directory.resolve("data"),
                "--http",
                "127.0.0.1:0",
                "--format",
                "json",
                "--refresh",
                "2s",
                "--baseline-every",
                5 * DAY + "s",
                "--retention",
                10 * DAY + "s",
                // As in real time: a segment lasts a day where records expire, and a week where they are compacted.
                "--topic-config",
                "segment.ms=" + 7 * DAY * 1000,
                Stream.of("objects", "barriers", "findings", "alerts", "dead-letters")
                        .map(topic -> List.of("--topic-config", topic + ".segment.ms=" + DAY * 1000))
                        .toList(),
                "--topic-config",
                "authorities.min.compaction.lag.ms=" + 5 * DAY * 1000,
                "--topic-config",
                "alerts.retention.ms=" + 10 * DAY * 1000,
                "--topic-config",
                "file.delete.delay.ms=1000"));
    }

    private void month() {
        start();
        Web.consoleOf(monitor()).awaitCaughtUp(stage.tree().all().size());
        Churn churn = new Churn(stage.tree());
        int each = (int) ((long) Churn.MANIFESTS * OBJECTS / LiveBenchmark.OBJECTS / DAY);
        say(
                "soak of %d objects, %d manifests a day%n  day   heap MB  threads  open files  temporary files  kafka MB  validator MB  history MB  ingest MB",
                OBJECTS, each * DAY);
        for (int day = 1; day <= 30; day++) {
            stage.together(this::roll);
            for (int second = 0; second < DAY; second++) {
                Stopwatch began = Stopwatch.start();
                stage.together(() -> churn.publish(each, spared));
                Pause.of(Collections.max(
                        List.of(Duration.ZERO, Duration.ofSeconds(1).minus(began.elapsed()))));
            }
            if (RESTARTS.contains(day)) {
                (day % 2 == 0 ? monitor() : monitor().terminate().exits(0)).close();
                start();
            } else if (day % 3 == 0) {
                sample(day);
            }
        }
        Web.consoleOf(monitor()).awaitCaughtUp(stage.tree().all().size());
        List<JsonNode> events =
                runs.stream().flatMap(run -> run.json().stream()).toList();
        say(
                "  events: %s",
                events.stream()
                        .collect(Collectors.groupingBy(
                                event -> event.path("severity").asText() + " "
                                        + event.path("code").asText(),
                                TreeMap::new,
                                Collectors.counting())));
        assertThat(events).allMatch(event -> event.path("severity").asText().equals(Alerts.INFO));
    }

    /** RFC 6489, a step each day: the new key is certified, takes over the ROA, and the old one is revoked. */
    private void roll() {
        if (rollover.isEmpty()) {
            LabCa old = stage.tree().leaves().stream()
                    .filter(ca -> !spared.contains(ca) && ca.files().size() == 1)
                    .findFirst()
                    .orElseThrow();
            spared.add(old);
            LabCa next = old.parent().child(old.name() + "-next", old.site(), old.point(), old.resources());
            rollover.add(() -> List.of(next, old.parent()).forEach(LabCa::publish));
            rollover.add(() -> {
                String file = old.files().get(0);
                next.roa(file, (Roa) ((RpkiObject.Signed) ObjectParser.parse(file, old.product(file))).payload());
                old.withdraw(file);
                List.of(old, next).forEach(LabCa::publish);
            });
            rollover.add(() -> {
                old.parent().withdraw(old.name() + ".cer");
                old.parent().publish();
                old.unpublish();
            });
        }
        rollover.remove().run();
    }

    private void sample(int day) {
        long pid = monitor().process().pid();
        String heap = Child.run(
                        Benchmark.LOGS,
                        Path.of(System.getProperty("java.home"), "bin", "jcmd"),
                        pid,
                        "GC.class_histogram")
                .awaitText("Total +\\d+ +(\\d+)");
        say(
                "  %3d %9d %8d %11d %16d %9s %13s %11s %10s",
                day,
                Long.parseLong(heap) >> 20,
                count(Path.of("/proc/" + pid + "/task")),
                count(Path.of("/proc/" + pid + "/fd")),
                count(directory.resolve("tmp")),
                megabytes("kafka"),
                megabytes("validator"),
                megabytes("history"),
                megabytes("ingest"));
    }

    private static int count(Path folder) {
        return folder.toFile().list().length;
    }

    private String megabytes(String part) {
        return Cost.megabytes(directory.resolve("data").resolve(part));
    }
}
