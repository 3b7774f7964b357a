package org.rollcall.schemas;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.TopicExistsException;

/** Creates the topics that are missing, checks those that exist, and registers their schemas. */
public final class TopicSetup {

    private static final int TIMEOUT_MS = 20_000;

    private TopicSetup() {}

    /**
     * @param partitions 0 to take the number that the topics have already, or else the usual one
     * @param create false to change nothing on the cluster
     */
    public static Cluster connect(
            Map<String, Object> properties, Topics topics, int partitions, int usual, boolean create) {
        Map<String, Object> impatient = new HashMap<>(properties);
        impatient.putIfAbsent(AdminClientConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, TIMEOUT_MS);
        impatient.putIfAbsent(AdminClientConfig.REQUEST_TIMEOUT_MS_CONFIG, TIMEOUT_MS / 2);
        String where = "Kafka at " + properties.get(AdminClientConfig.BOOTSTRAP_SERVERS_CONFIG);
        try (Admin admin = Admin.create(impatient)) {
            Set<String> existing = admin.listTopics().names().get();
            List<Topic<?>> present = topics.all().stream()
                    .filter(topic -> existing.contains(topic.name()))
                    .toList();
            Map<String, TopicDescription> described = admin.describeTopics(
                            present.stream().map(Topic::name).toList())
                    .allTopicNames()
                    .get();
            TopicDescription objects = described.get(topics.objects().name());
            int count = partitions > 0
                    ? partitions
                    : objects == null ? usual : objects.partitions().size();
            check(admin, present, described, count);
            if (create) {
                create(
                        admin,
                        topics.all().stream()
                                .filter(topic -> !existing.contains(topic.name()))
                                .toList(),
                        count);
                topics.all().forEach(Topic::register);
            } else if (objects == null) {
                throw new Failure(where + " has no topic " + topics.objects().name());
            }
            return new Cluster(Map.copyOf(properties), topics, count);
        } catch (ExecutionException | KafkaException e) {
            throw e.getCause() instanceof org.apache.kafka.common.errors.TimeoutException
                    ? new Failure(where + " does not answer; check the address and the TLS and SASL properties")
                    : new Failure(where, e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new Failure(where, e);
        }
    }

    /** Deletes every topic with this prefix, the validator's changelogs too. For a replay's own. */
    public static void delete(Cluster cluster) throws ExecutionException, InterruptedException {
        try (Admin admin = cluster.admin()) {
            admin.deleteTopics(admin.listTopics().names().get().stream()
                            .filter(name -> name.startsWith(cluster.topics().prefix() + "."))
                            .toList())
                    .all()
                    .get();
        }
    }

    private static void check(Admin admin, List<Topic<?>> topics, Map<String, TopicDescription> described, int count)
            throws ExecutionException, InterruptedException {
        Map<ConfigResource, org.apache.kafka.clients.admin.Config> configs = admin.describeConfigs(
                        topics.stream().map(TopicSetup::resource).toList())
                .all()
                .get();
        for (Topic<?> topic : topics) {
            int wanted = topic.sharded() ? count : 1;
            int found = requireNonNull(described.get(topic.name())).partitions().size();
            if (found != wanted) {
                throw new Failure(
                        "topic " + topic.name() + " has " + Text.count(found, "partition") + " but must have " + wanted
                                + (topic.sharded()
                                        ? "; the number cannot change once state is stored, so use another --topic-prefix or --data-dir"
                                        : ", which keeps its order"));
            }
            String policy = requireNonNull(configs.get(resource(topic)))
                    .get(TopicConfig.CLEANUP_POLICY_CONFIG)
                    .value();
            String wantedPolicy = topic.config().get(TopicConfig.CLEANUP_POLICY_CONFIG);
            if (!policy.equals(wantedPolicy)) {
                throw new Failure("topic " + topic.name() + " has cleanup.policy=" + policy + " but must have "
                        + wantedPolicy + ", or records would be lost");
            }
        }
    }

    private static ConfigResource resource(Topic<?> topic) {
        return new ConfigResource(ConfigResource.Type.TOPIC, topic.name());
    }

    private static void create(Admin admin, List<Topic<?>> topics, int count)
            throws ExecutionException, InterruptedException {
        List<NewTopic> wanted = topics.stream()
                .map(topic -> new NewTopic(topic.name(), Optional.of(topic.sharded() ? count : 1), Optional.empty())
                        .configs(topic.config()))
                .toList();
        for (KafkaFuture<Void> created : admin.createTopics(wanted).values().values()) {
            try {
                created.get();
            } catch (ExecutionException e) {
                // Another service may be starting at the same time.
                if (!(e.getCause() instanceof TopicExistsException)) {
                    throw e;
                }
            }
        }
    }
}
