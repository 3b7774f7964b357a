package org.rollcall.cli.config;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import org.apache.kafka.clients.CommonClientConfigs;
import org.jspecify.annotations.Nullable;
import org.rollcall.cli.Io;
import org.rollcall.cli.embedded.Endpoints;
import org.rollcall.schemas.Cluster;
import org.rollcall.schemas.Failure;
import org.rollcall.schemas.RegistryClient;
import org.rollcall.schemas.SchemaRegistry;
import org.rollcall.schemas.TopicSetup;
import org.rollcall.schemas.Topics;
import picocli.CommandLine.Option;

/** Which Kafka, and where state is kept. */
public final class ClusterOptions {
    @Option(names = "--data-dir", paramLabel = "DIR", description = "Where the embedded broker and local state live.")
    private @Nullable Path dataDirectory;

    @Option(
            names = "--bootstrap-servers",
            paramLabel = "HOST:PORT",
            description = "An existing Kafka, in place of the embedded one.")
    private @Nullable String servers;

    @Option(names = "--schema-registry", paramLabel = "URL", description = "Its Schema Registry.")
    private @Nullable String registry;

    @Option(
            names = "--schema-registry-auth-file",
            paramLabel = "FILE",
            description = "Holds user:password for the registry.")
    private @Nullable Path registryAuth;

    @Option(names = "--kafka", paramLabel = "KEY=VALUE", description = "A Kafka client property, as for TLS or SASL.")
    private Map<String, String> properties = new HashMap<>();

    @Option(names = "--client-properties", paramLabel = "FILE", description = "A file of Kafka client properties.")
    private @Nullable Path propertiesFile;

    @Option(
            names = "--topic-prefix",
            paramLabel = "NAME",
            description = "What the topics' names start with. Default: rpki.")
    private String prefix = Topics.DEFAULT_PREFIX;

    @Option(
            names = "--partitions",
            paramLabel = "N",
            description = "For new topics. Default: 2 on the embedded broker, 4 on a cluster.")
    private int partitions;

    @Option(
            names = "--retention",
            paramLabel = "DURATION",
            description = "How long new topics keep fetched bytes. Default: 30d.")
    private Duration retention = Topics.DEFAULT_RETENTION;

    public Optional<Path> dataDirectory() {
        return Optional.ofNullable(dataDirectory);
    }

    public static Path usualDataDirectory(Io io) {
        return Typed.path(io.environment().getOrDefault("XDG_STATE_HOME", "~/.local/state"), io.environment())
                .resolve("rollcall");
    }

    public String prefix() {
        return prefix;
    }

    public Duration retention() {
        return retention;
    }

    /** Empty for the embedded broker. */
    public Optional<Endpoints> external() {
        if ((servers == null) != (registry == null)) {
            throw new Failure("--bootstrap-servers and --schema-registry go together");
        }
        if (registry != null && !registry.matches("https?://[^\\s@]+")) {
            throw new Failure(
                    "--schema-registry must be an http or https URL, with any password in --schema-registry-auth-file");
        }
        return servers == null || registry == null ? Optional.empty() : Optional.of(new Endpoints(servers, registry));
    }

    /** @param create false to change nothing there */
    public Cluster connect(Io io, Endpoints endpoints, String topicPrefix, boolean create) {
        if (!topicPrefix.matches("[A-Za-z0-9._-]{1,150}") || partitions < 0 || partitions > 256) {
            throw new Failure("--topic-prefix must be fit for a topic's name, and --partitions from 1 to 256");
        }
        boolean external = external().filter(endpoints::equals).isPresent();
        Map<String, Object> client = new HashMap<>();
        if (external) {
            Properties read = new Properties();
            try {
                read.load(new StringReader(propertiesFile == null ? "" : Typed.text(propertiesFile)));
            } catch (IOException | IllegalArgumentException e) {
                throw new Failure(String.valueOf(propertiesFile), e);
            }
            read.forEach((key, value) -> client.put(key.toString(), value));
            client.putAll(io.configuration().kafka());
            client.putAll(properties);
        }
        client.put(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, endpoints.kafka());
        SchemaRegistry schemas = new RegistryClient(
                endpoints.registry(),
                registryAuth == null || !external
                        ? ""
                        : Typed.text(registryAuth).strip(),
                Duration.ofSeconds(30));
        return TopicSetup.connect(
                client, Topics.of(topicPrefix, retention, schemas), partitions, external ? 4 : 2, create);
    }
}
