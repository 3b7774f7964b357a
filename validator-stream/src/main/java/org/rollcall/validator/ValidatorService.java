package org.rollcall.validator;

import java.net.ConnectException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import java.util.Properties;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.errors.ApplicationRecoverableException;
import org.apache.kafka.common.errors.FencedInstanceIdException;
import org.apache.kafka.common.errors.InvalidTxnStateException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TransactionAbortableException;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.errors.StreamsException;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.rocksdb.RocksDBException;
import org.rollcall.rpki.judge.Settings;
import org.rollcall.schemas.Cluster;
import org.rollcall.schemas.Failure;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs the topology, exactly once. */
public final class ValidatorService implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ValidatorService.class);

    private final StoreGuard guard;
    private final KafkaStreams streams;

    /**
     * @param instance lets a restarted process take its tasks back without waiting for the old one to time out
     * @param brief for a job that ends soon: a stop waits for an open fetch, so short ones suit it, as long ones suit idling
     */
    public record Options(Path stateDirectory, int threads, String instance, boolean brief) {}

    public ValidatorService(Cluster cluster, Settings settings, Options options, Consumer<Throwable> onFailure) {
        Properties config = new Properties();
        config.put(StreamsConfig.NUM_STREAM_THREADS_CONFIG, Math.min(options.threads, cluster.partitions()));
        config.put(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, 1000);
        config.put(StreamsConfig.POLL_MS_CONFIG, options.brief ? 100 : 1000);
        // The heartbeat's thread wakes this often.
        config.put(StreamsConfig.mainConsumerPrefix(ConsumerConfig.RETRY_BACKOFF_MS_CONFIG), options.brief ? 100 : 300);
        // Any order of partitions gives the same result, so none is waited for.
        config.put(StreamsConfig.MAX_TASK_IDLE_MS_CONFIG, StreamsConfig.MAX_TASK_IDLE_MS_DISABLED);
        config.put(StreamsConfig.BUFFERED_RECORDS_PER_PARTITION_CONFIG, 100);
        config.put(StreamsConfig.STATESTORE_CACHE_MAX_BYTES_CONFIG, 0);
        config.put(StreamsConfig.ROCKSDB_CONFIG_SETTER_CLASS_CONFIG, BoundedRocksDb.class);
        config.put(StreamsConfig.consumerPrefix(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG), Cluster.SESSION_TIMEOUT_MS);
        config.put(StreamsConfig.consumerPrefix(ConsumerConfig.MAX_POLL_RECORDS_CONFIG), 200);
        config.put(StreamsConfig.consumerPrefix(ConsumerConfig.FETCH_MAX_BYTES_CONFIG), 8 << 20);
        config.put(StreamsConfig.mainConsumerPrefix(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG), options.instance);
        config.put(
                StreamsConfig.mainConsumerPrefix(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG), options.brief ? 200 : 2000);
        config.put(
                StreamsConfig.producerPrefix(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG),
                Cluster.TRANSACTION_TIMEOUT_MS);
        // The broker syncs each batch to disk, and nobody reads one before its commit, which sends at once.
        config.put(StreamsConfig.producerPrefix(ProducerConfig.LINGER_MS_CONFIG), 1000);
        config.put(StreamsConfig.producerPrefix(ProducerConfig.BATCH_SIZE_CONFIG), (options.brief ? 512 : 128) << 10);
        config.put(StreamsConfig.producerPrefix(ProducerConfig.BUFFER_MEMORY_CONFIG), (options.brief ? 16L : 8L) << 20);
        config.put(StreamsConfig.TRANSACTIONAL_STATE_STORES_CONFIG, true);
        config.putAll(cluster.properties());
        config.put(StreamsConfig.APPLICATION_ID_CONFIG, cluster.group("validator"));
        config.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
        config.put(StreamsConfig.STATE_DIR_CONFIG, options.stateDirectory.toString());
        config.put(StreamsConfig.ENSURE_EXPLICIT_INTERNAL_RESOURCE_NAMING_CONFIG, true);
        guard = new StoreGuard(cluster, options.stateDirectory, onFailure);
        streams = new KafkaStreams(ValidatorTopology.build(cluster.topics(), cluster.partitions(), settings), config);
        streams.setUncaughtExceptionHandler(error -> {
            if (isPassing(error)) {
                LOG.warn("A validator thread starts again: {}", Failure.describe(error));
                return StreamThreadExceptionResponse.REPLACE_THREAD;
            }
            onFailure.accept(failure(error, options.stateDirectory));
            return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
        });
        try {
            streams.start();
        } catch (StreamsException e) {
            close();
            throw failure(e, options.stateDirectory);
        }
    }

    private static Failure failure(Throwable error, Path stateDirectory) {
        boolean store = Stream.iterate(error, Objects::nonNull, Throwable::getCause)
                .limit(20)
                .anyMatch(cause -> cause instanceof org.apache.kafka.streams.errors.ProcessorStateException
                        || cause instanceof RocksDBException);
        return new Failure("the validator, with its state in " + stateDirectory + ": " + Failure.describe(error)
                + (store
                        ? ". If the disk is sound and has room, delete " + stateDirectory
                                + "; it is rebuilt from Kafka, and nothing is lost"
                        : ""));
    }

    /** Trouble with the cluster passes; trouble with a disk or with the code does not. */
    private static boolean isPassing(Throwable error) {
        Throwable cause = error;
        while (cause.getCause() != null) {
            cause = cause.getCause();
        }
        return cause instanceof RetriableException
                || cause instanceof ApplicationRecoverableException && !(cause instanceof FencedInstanceIdException)
                || cause instanceof InvalidTxnStateException
                || cause instanceof TransactionAbortableException
                || cause instanceof ConnectException;
    }

    public boolean isReady() {
        return streams.state() == KafkaStreams.State.RUNNING;
    }

    @Override
    public void close() {
        streams.close(CloseOptions.timeout(Duration.ofSeconds(20))
                .withGroupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
        guard.close();
    }
}
