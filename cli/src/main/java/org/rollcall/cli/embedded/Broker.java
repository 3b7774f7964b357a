package org.rollcall.cli.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.common.Uuid;
import org.rollcall.schemas.Failure;

/** A real KRaft broker and controller in this process, sized for one monitor. */
public final class Broker implements AutoCloseable {
    private final kafka.server.KafkaRaftServer server;

    /** @param more broker properties that replace those of a single node */
    public Broker(Path directory, int port, int controllerPort, Map<String, String> more) {
        Properties config = new Properties();
        try (InputStream defaults = requireNonNull(Broker.class.getResourceAsStream("broker.properties"))) {
            config.load(defaults);
            config.putAll(Map.of(
                    "log.dirs",
                    directory.toString(),
                    "listeners",
                    "PLAINTEXT://127.0.0.1:" + port + ",CONTROLLER://127.0.0.1:" + controllerPort,
                    "controller.quorum.voters",
                    "1@127.0.0.1:" + controllerPort));
            config.putAll(more);
            if (!Files.exists(directory.resolve("meta.properties"))) {
                format(directory, config);
            }
            // Kafka ends the process when its disk fails; the operator must be told why.
            org.apache.kafka.common.utils.internals.Exit.setHaltProcedure((status, message) -> halt(directory));
            server = new kafka.server.KafkaRaftServer(
                    kafka.server.KafkaConfig.fromProps(config, false), org.apache.kafka.common.utils.Time.SYSTEM);
            server.startup();
        } catch (Exception e) {
            throw new Failure("the embedded broker in " + directory, e);
        }
    }

    private static void format(Path directory, Properties config) throws Exception {
        new org.apache.kafka.metadata.storage.Formatter()
                .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
                .setNodeId(Integer.parseInt(config.getProperty("node.id")))
                .setClusterId(config.getProperty("cluster.id", Uuid.randomUuid().toString()))
                .addDirectory(directory.toString())
                .setMetadataLogDirectory(directory.toString())
                .setControllerListenerName("CONTROLLER")
                .setReleaseVersion(org.apache.kafka.server.common.MetadataVersion.LATEST_PRODUCTION)
                .run();
    }

    private static void halt(Path directory) {
        boolean full = directory.toFile().getUsableSpace() < 64 << 20;
        System.err.println("rollcall: " + directory + ": "
                + (full
                        ? "the disk is full. Free some space and start again; what was committed is kept"
                        : "the embedded broker failed; start again, with --verbose to see why"));
        Runtime.getRuntime().halt(2);
    }

    @Override
    public void close() {
        server.shutdown();
        server.awaitShutdown();
    }
}
