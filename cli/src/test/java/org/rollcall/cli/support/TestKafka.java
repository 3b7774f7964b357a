package org.rollcall.cli.support;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.rollcall.cli.embedded.DataDirectory;
import org.rollcall.cli.embedded.Embedded;
import org.rollcall.cli.embedded.Endpoints;
import org.rollcall.schemas.Cluster;
import org.rollcall.schemas.RegistryClient;
import org.rollcall.schemas.Topic;
import org.rollcall.schemas.TopicReader;
import org.rollcall.schemas.TopicSetup;
import org.rollcall.schemas.Topics;

/** One real broker and registry for all tests in this process. Each test has topics of its own. */
public record TestKafka(Endpoints endpoints, String prefix) {
    private static final AtomicInteger COUNT = new AtomicInteger();
    private static Endpoints shared;

    public static synchronized TestKafka fresh() {
        if (shared == null) {
            try {
                Path root = Files.createTempDirectory(Files.createDirectories(Path.of("target")), "kafka-");
                shared = new Embedded(new DataDirectory(Optional.of(root)).claim("kafka")).endpoints();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return new TestKafka(shared, "test" + COUNT.incrementAndGet());
    }

    public List<String> flags() {
        return List.of(
                "--bootstrap-servers",
                endpoints.kafka(),
                "--schema-registry",
                endpoints.registry(),
                "--topic-prefix",
                prefix);
    }

    /** @param partitions 0 for as many as the topics have */
    public Cluster connect(int partitions) {
        return TopicSetup.connect(
                Map.of("bootstrap.servers", endpoints.kafka()),
                Topics.of(
                        prefix,
                        Topics.DEFAULT_RETENTION,
                        new RegistryClient(endpoints.registry(), "", Duration.ofSeconds(30))),
                partitions,
                2,
                true);
    }

    public static <T extends org.apache.avro.specific.SpecificRecordBase> List<T> read(
            Cluster cluster, Topic<T> topic) {
        List<T> records = new ArrayList<>();
        try (TopicReader<T> reader = new TopicReader<>(cluster, topic)) {
            reader.drain((key, value) -> records.add(value));
        }
        return records;
    }
}
