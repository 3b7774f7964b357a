package org.rollcall.schemas;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.jspecify.annotations.Nullable;

/**
 * A Kafka cluster with Rollcall's topics on it, and the clients for it.
 *
 * @param properties client properties, passed through: the bootstrap servers, TLS, SASL
 * @param choices for topics that are created later
 */
public record Cluster(Map<String, Object> properties, Topics topics, int partitions, TopicChoices choices) {
    /** How long a killed process holds its partitions and its open transaction. */
    public static final int SESSION_TIMEOUT_MS = 10_000;

    public static final int TRANSACTION_TIMEOUT_MS = 30_000;

    public Cluster(Map<String, Object> properties, Topics topics, int partitions) {
        this(properties, topics, partitions, TopicChoices.NONE);
    }

    public String group(String service) {
        return topics.prefix() + "." + service;
    }

    public Admin admin() {
        return Admin.create(new HashMap<>(properties));
    }

    /** @param transactionalId null for a producer without transactions */
    public KafkaProducer<String, byte[]> producer(@Nullable String transactionalId) {
        return producer(transactionalId, transactionalId != null);
    }

    /** A producer without transactions whose caller flushes it, and does not wait for single records. */
    public KafkaProducer<String, byte[]> bulkProducer() {
        return producer(null, true);
    }

    private KafkaProducer<String, byte[]> producer(@Nullable String transactionalId, boolean flushed) {
        Map<String, Object> config = new HashMap<>(
                Map.of(ProducerConfig.BATCH_SIZE_CONFIG, 512 * 1024, ProducerConfig.BUFFER_MEMORY_CONFIG, 8L << 20));
        if (flushed) {
            // The broker syncs each batch to disk. A commit or a flush sends at once, so lingering delays nothing.
            config.put(ProducerConfig.LINGER_MS_CONFIG, 200);
        }
        config.putAll(properties);
        if (transactionalId != null) {
            config.put(ProducerConfig.TRANSACTIONAL_ID_CONFIG, transactionalId);
            config.put(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG, TRANSACTION_TIMEOUT_MS);
        }
        return new KafkaProducer<>(config, new StringSerializer(), new ByteArraySerializer());
    }

    /**
     * @param group null for a consumer that assigns itself partitions
     * @param instance a name that lets a restarted process take its old place in the group at once; or null
     */
    public KafkaConsumer<String, byte[]> consumer(@Nullable String group, @Nullable String instance) {
        Map<String, Object> config = new HashMap<>(Map.of(
                ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG,
                SESSION_TIMEOUT_MS,
                ConsumerConfig.MAX_POLL_RECORDS_CONFIG,
                2000,
                ConsumerConfig.FETCH_MAX_BYTES_CONFIG,
                8 << 20,
                // The broker answers as soon as there is a record, so a long wait only makes idling cheaper.
                ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG,
                5000,
                // A group member's heartbeat thread wakes this often.
                ConsumerConfig.RETRY_BACKOFF_MS_CONFIG,
                group == null ? 100 : 300));
        config.putAll(properties);
        config.putAll(Map.of(
                ConsumerConfig.ISOLATION_LEVEL_CONFIG,
                "read_committed",
                ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG,
                false,
                ConsumerConfig.AUTO_OFFSET_RESET_CONFIG,
                "earliest",
                ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG,
                false));
        if (group != null) {
            config.put(ConsumerConfig.GROUP_ID_CONFIG, group);
        }
        if (instance != null) {
            config.put(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG, instance);
        }
        return new KafkaConsumer<>(config, new StringDeserializer(), new ByteArrayDeserializer());
    }

    public List<TopicPartition> partitionsOf(Topic<?> topic) {
        return IntStream.range(0, topic.sharded() ? partitions : 1)
                .mapToObj(i -> new TopicPartition(topic.name(), i))
                .toList();
    }
}
