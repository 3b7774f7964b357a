package org.rollcall.history.index;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.rollcall.rpki.Hash;
import org.rollcall.schemas.Cluster;
import org.rollcall.schemas.Failure;
import org.rollcall.schemas.Pieces;
import org.rollcall.schemas.Stopwatch;
import org.rollcall.schemas.Text;
import org.rollcall.schemas.Topic;
import org.rollcall.schemas.Topics;
import org.rollcall.schemas.Worker;
import org.rollcall.schemas.avro.AlertEvent;
import org.rollcall.schemas.avro.FileAction;
import org.rollcall.schemas.avro.ObjectsRecord;
import org.rollcall.schemas.avro.PointChange;

/** Reads single records of the log by their offsets. */
final class Contents implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    /** More than the largest object is cut into. */
    private static final int MAX_PIECES = 64;

    private final Cluster cluster;
    private @Nullable KafkaConsumer<String, byte[]> consumer;

    Contents(Cluster cluster) {
        this.cluster = cluster;
    }

    /** A broker answers one client in order, so no fetch may be left waiting there. */
    static KafkaConsumer<String, byte[]> promptConsumer(Cluster cluster, int fetchBytes) {
        Map<String, Object> properties = new HashMap<>(cluster.properties());
        properties.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 5);
        properties.put(ConsumerConfig.MAX_PARTITION_FETCH_BYTES_CONFIG, fetchBytes);
        return new Cluster(properties, cluster.topics(), cluster.partitions()).consumer(null, null);
    }

    /** None if it has expired. */
    List<ConsumerRecord<String, byte[]>> read(TopicPartition partition, long offset) {
        return read(partition, offset, offset, key -> true);
    }

    private synchronized List<ConsumerRecord<String, byte[]>> read(
            TopicPartition partition, long first, long last, Predicate<String> keys) {
        KafkaConsumer<String, byte[]> reader = consumer == null ? promptConsumer(cluster, 16_384) : consumer;
        consumer = reader;
        reader.assign(List.of(partition));
        List<ConsumerRecord<String, byte[]>> records = new ArrayList<>();
        if (first < requireNonNull(reader.beginningOffsets(List.of(partition)).get(partition))
                || last >= requireNonNull(reader.endOffsets(List.of(partition)).get(partition))) {
            return records;
        }
        reader.seek(partition, first);
        for (Stopwatch waited = Stopwatch.start(); reader.position(partition) <= last; ) {
            if (waited.hasPassed(PATIENCE)) {
                throw new Failure("the broker does not give offset " + first + " of " + partition);
            }
            for (ConsumerRecord<String, byte[]> record : reader.poll(Duration.ofMillis(20))) {
                if (record.offset() <= last && keys.test(record.key()) && records.size() < MAX_PIECES) {
                    records.add(record);
                }
            }
        }
        return records;
    }

    Optional<AlertEvent> event(long offset) {
        Topic<AlertEvent> alerts = cluster.topics().alerts();
        return read(new TopicPartition(alerts.name(), 0), offset).stream()
                .findFirst()
                .map(record -> alerts.decode(record.value()));
    }

    /** The time of the first event from this offset on. A transaction's marker has an offset too, so it looks a little further. */
    Optional<Long> firstEventTime(long offset) {
        return LongStream.range(offset, offset + 4)
                .mapToObj(this::event)
                .flatMap(Optional::stream)
                .findFirst()
                .map(event -> Text.seconds(event.getTime()));
    }

    /** By hash, the bytes of a file and of the other wanted ones in its records; none if those have expired. */
    Map<Hash, byte[]> of(String point, Listing.File file, Set<Hash> wanted) {
        Topic<ObjectsRecord> objects = cluster.topics().objects();
        TopicPartition partition = new TopicPartition(objects.name(), Topics.partitionOf(point, cluster.partitions()));

        Map<Hash, byte[]> found = new HashMap<>();
        Pieces pieces = new Pieces();
        read(partition, file.first(), file.last(), point::equals).stream()
                .map(record -> objects.decode(record.value()).getBody())
                .filter(PointChange.class::isInstance)
                .map(PointChange.class::cast)
                .forEach(change -> change.getFiles()
                        .forEach(piece -> pieces.add(change.getFetch(), piece)
                                .ifPresent(bytes -> Optional.of(Hash.of(bytes))
                                        .filter(wanted::contains)
                                        .ifPresent(hash -> found.put(hash, bytes)))));
        return found;
    }

    /** The latest file of a point whose name and hash are wanted, and whose bytes pass a test. */
    Optional<byte[]> find(Store store, String point, BiPredicate<String, Hash> wanted, Predicate<byte[]> test) {
        List<byte[]> found = new ArrayList<>();
        store.backward(Table.FILES.key(point), Long.MAX_VALUE, entry -> {
            List<Listing.File> files = new ArrayList<>();
            Listing.decode(entry.value()).forEach(entry.offset(), file -> {
                if (file.action() == FileAction.PUT && wanted.test(file.name(), file.hash())) {
                    files.add(file);
                }
            });
            files.stream()
                    .flatMap(file -> of(point, file, Set.of(file.hash())).values().stream())
                    .filter(test)
                    .findFirst()
                    .ifPresent(found::add);
            return found.isEmpty();
        });
        return found.stream().findFirst();
    }

    @Override
    public synchronized void close() {
        Optional.ofNullable(consumer).ifPresent(Worker::closeAtOnce);
    }
}
