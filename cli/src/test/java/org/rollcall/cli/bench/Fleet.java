package org.rollcall.cli.bench;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.apache.kafka.common.Uuid;
import org.rollcall.cli.Main;
import org.rollcall.cli.embedded.Endpoints;
import org.rollcall.cli.embedded.Ports;
import org.rollcall.cli.lab.Stage;
import org.rollcall.cli.support.Child;
import org.rollcall.cli.support.Output;
import org.rollcall.cli.support.TestKafka;

/** Three brokers, a registry and the services, each a process that can be killed and started again by name. */
final class Fleet implements AutoCloseable {
    final TestKafka kafka;
    private final Path directory;
    private final Map<String, List<String>> commands = new HashMap<>();
    private final Map<String, Child> running = new ConcurrentHashMap<>();

    Fleet(Path directory, Stage stage) {
        this.directory = directory;
        int[] ports = IntStream.generate(() -> Ports.free(0)).limit(7).toArray();
        String cluster = Uuid.randomUuid().toString();
        String voters = IntStream.range(0, 3)
                .mapToObj(i -> i + 1 + "@127.0.0.1:" + ports[3 + i])
                .collect(joining(","));
        kafka = new TestKafka(
                new Endpoints(
                        IntStream.range(0, 3)
                                .mapToObj(i -> "127.0.0.1:" + ports[i])
                                .collect(joining(",")),
                        "http://127.0.0.1:" + ports[6]),
                "rpki");
        IntStream.range(0, 3)
                .forEach(i -> commands.put(
                        "broker" + i,
                        Output.words(
                                Child.java(Node.class),
                                directory.resolve("broker" + i),
                                i + 1,
                                cluster,
                                ports[i],
                                ports[3 + i],
                                voters)));
        declare("registry", "registry", "--port", ports[6]);
        declare(
                "ingest",
                "ingest",
                kafka.flags(),
                "--tal",
                directory.resolve("faults.tal"),
                "--rrdp-root-cert",
                stage.root(),
                "--allow-dubious-hosts",
                "--refresh",
                "1s");
        declare("validator", "validate", kafka.flags());
        declare("second validator", "validate", kafka.flags());
        declare("alerts", "alerts", kafka.flags());
    }

    private void declare(String name, Object... arguments) {
        commands.put(
                name,
                Output.words(Child.java(Main.class), arguments, "--verbose", "--data-dir", directory.resolve(name)));
    }

    void startAll() {
        start("registry");
        IntStream.range(0, 3)
                .mapToObj(i -> start("broker" + i))
                .toList()
                .forEach(broker -> broker.awaitText("started"));
        kafka.connect(3);
        List.of("ingest", "validator", "alerts").forEach(this::start);
    }

    Child start(String name) {
        return running.computeIfAbsent(name, same -> new Child(directory.resolve("logs"), name, commands.get(name)));
    }

    void kill(String name) {
        Optional.ofNullable(running.remove(name)).ifPresent(Child::close);
    }

    void stop(String name) {
        Optional.ofNullable(running.remove(name)).ifPresent(child -> {
            child.awaitText("Started");
            child.terminate().exits(0);
        });
    }

    void deleteState(String name) {
        Child.run(directory.resolve("logs"), "rm", "-rf", directory.resolve(name));
    }

    /** No process may end unless it was told to. */
    void requireAlive() {
        running.forEach((name, child) -> assertThat(child.isAlive())
                .as("%s ended:%n%s", name, child.err())
                .isTrue());
    }

    @Override
    public void close() {
        List.copyOf(running.keySet()).forEach(this::kill);
    }
}
