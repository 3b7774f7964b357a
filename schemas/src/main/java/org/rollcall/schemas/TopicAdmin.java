package org.rollcall.schemas;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.CreateTopicsResult;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.errors.InvalidReplicationFactorException;
import org.apache.kafka.common.errors.InvalidRequestException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.errors.UnsupportedVersionException;

/** Brings topics into being on one cluster, as near to their plans as it allows, and gathers what is amiss. */
final class TopicAdmin {
    private static final int LATE_TRIES = 100;
    private static final int LATE_PAUSE_MS = 100;

    private final Admin admin;
    private final Set<String> existing;
    /** The topics by what is amiss, since a broker's default or policy touches many alike. */
    private final Map<String, List<String>> warnings = new LinkedHashMap<>();

    TopicAdmin(Admin admin) throws ExecutionException, InterruptedException {
        this.admin = admin;
        existing = admin.listTopics().names().get();
    }

    boolean has(String topic) {
        return existing.contains(topic);
    }

    int partitionsOf(String topic) throws ExecutionException, InterruptedException {
        return requireNonNull(admin.describeTopics(List.of(topic))
                        .allTopicNames()
                        .get()
                        .get(topic))
                .partitions()
                .size();
    }

    /** Checks those that exist. */
    void check(List<TopicPlan> plans, boolean writing) throws ExecutionException, InterruptedException {
        checkPresent(plans.stream().filter(plan -> has(plan.name())).toList(), writing);
    }

    /** Checks one that was made since the listing. Brokers learn of a new topic a moment after the controller. */
    private void checkLate(TopicPlan plan) throws ExecutionException, InterruptedException {
        for (int tries = 0; tries < LATE_TRIES; tries++) {
            try {
                checkPresent(List.of(plan), true);
                return;
            } catch (ExecutionException e) {
                if (!(e.getCause() instanceof UnknownTopicOrPartitionException)) {
                    throw e;
                }
            }
            Thread.sleep(LATE_PAUSE_MS);
        }
        warn(plan, "the settings are not checked, since the brokers do not show it yet");
    }

    private void checkPresent(List<TopicPlan> present, boolean writing)
            throws ExecutionException, InterruptedException {
        Map<ConfigResource, KafkaFuture<Config>> configs = admin.describeConfigs(
                        present.stream().map(TopicAdmin::resource).toList())
                .values();
        Map<String, TopicDescription> described = admin.describeTopics(
                        present.stream().map(TopicPlan::name).toList())
                .allTopicNames()
                .get();
        for (TopicPlan plan : present) {
            TopicDescription topic = requireNonNull(described.get(plan.name()));
            TopicCheck.requirePartitions(plan, topic.partitions().size());
            int replicas = topic.partitions().get(0).replicas().size();
            if (plan.replicas() > 0 && replicas != plan.replicas()) {
                warn(plan, Text.count(replicas, "replica") + "; --replication-factor is for new topics");
            }
            checkSettings(plan, requireNonNull(configs.get(resource(plan))), writing);
        }
    }

    private void checkSettings(TopicPlan plan, KafkaFuture<Config> config, boolean writing)
            throws ExecutionException, InterruptedException {
        Map<String, String> found = new TreeMap<>();
        try {
            config.get().entries().stream()
                    .filter(entry -> entry.value() != null)
                    .forEach(entry -> found.put(entry.name(), entry.value()));
        } catch (ExecutionException e) {
            if (e.getCause() instanceof AuthorizationException) {
                warn(plan, "the settings are not checked, since this user lacks the DescribeConfigs permission");
            } else if (!(e.getCause() instanceof UnsupportedVersionException)) {
                throw e;
            }
        }
        TopicCheck.requirePolicy(plan, found);
        if (writing) {
            TopicCheck.risks(plan, found).forEach(risk -> warn(plan, risk));
        }
    }

    private static ConfigResource resource(TopicPlan plan) {
        return new ConfigResource(ConfigResource.Type.TOPIC, plan.name());
    }

    /** Creates those that are missing. Each round makes the next offer for every topic that is still refused. */
    void create(List<TopicPlan> plans) throws ExecutionException, InterruptedException {
        List<Creation> open = plans.stream()
                .filter(plan -> !has(plan.name()))
                .map(Creation::new)
                .toList();
        while (!open.isEmpty()) {
            CreateTopicsResult result =
                    admin.createTopics(open.stream().map(Creation::nextOffer).toList());
            List<Creation> refused = new ArrayList<>();
            for (Creation creation : open) {
                if (!creation.succeeded(result)) {
                    refused.add(creation);
                }
            }
            open = refused;
        }
    }

    private final class Creation {
        private final TopicPlan plan;
        private final Iterator<NewTopic> offers;
        private String lastRefusal = "";

        Creation(TopicPlan plan) {
            this.plan = plan;
            offers = plan.offers().iterator();
        }

        NewTopic nextOffer() {
            if (!offers.hasNext()) {
                throw new Failure("topic " + plan.name() + " cannot be created: " + lastRefusal
                        + "; set what the cluster wants with --topic-config, --replication-factor or --partitions"
                        + (plan.chosen().isEmpty()
                                ? ""
                                : ". It was given "
                                        + String.join(
                                                ", ",
                                                new TreeSet<>(plan.chosen().keySet()))));
            }
            return offers.next();
        }

        boolean succeeded(CreateTopicsResult result) throws ExecutionException, InterruptedException {
            try {
                requireNonNull(result.values().get(plan.name())).get();
            } catch (ExecutionException e) {
                return isSettledBy(e);
            }
            // Some services take a setting and ignore it, so the reply counts and not the offer.
            checkSettings(plan, result.config(plan.name()), true);
            return true;
        }

        private boolean isSettledBy(ExecutionException error) throws ExecutionException, InterruptedException {
            Throwable cause = error.getCause();
            if (cause instanceof TopicExistsException) {
                // Another service is starting at the same time, perhaps with other settings.
                checkLate(plan);
                return true;
            }
            if (cause instanceof AuthorizationException) {
                throw new Failure("topic " + plan.name() + " is missing or hidden from this user, who may not create"
                        + " it; see the ACLs in docs/cluster.md");
            }
            if (!(cause instanceof PolicyViolationException
                    || cause instanceof InvalidConfigurationException
                    || cause instanceof InvalidReplicationFactorException
                    || cause instanceof InvalidRequestException)) {
                throw error;
            }
            // The barest offer's refusal is the one that no setting of Rollcall's can explain.
            boolean tooFewBrokers = cause instanceof InvalidReplicationFactorException;
            if (lastRefusal.isEmpty() || !tooFewBrokers) {
                lastRefusal = Failure.describe(error).replaceFirst("\\.$", "");
            }
            return false;
        }
    }

    private void warn(TopicPlan plan, String problem) {
        warnings.computeIfAbsent(problem, same -> new ArrayList<>()).add(plan.name());
    }

    void report(Consumer<String> warn) {
        warnings.forEach((problem, topics) ->
                warn.accept((topics.size() == 1 ? "topic " : "topics ") + String.join(", ", topics) + ": " + problem));
    }
}
