package org.rollcall.ingest;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import org.rollcall.schemas.Cluster;
import org.rollcall.schemas.ObjectLog;
import org.rollcall.schemas.Topics;
import org.rollcall.schemas.avro.FetchEnd;
import org.rollcall.schemas.avro.ObjectsRecord;
import org.rollcall.schemas.avro.PointChange;

/**
 * Writes {@code rpki.objects}. Only the end markers are transactional: a transaction left open for a long download
 * would hold back every other repository's records, and changes without a marker count for nothing anyway.
 */
public final class KafkaLog implements ObjectLog, AutoCloseable {
    private final Cluster cluster;
    private final KafkaProducer<String, byte[]> changes;
    private final KafkaProducer<String, byte[]> markers;
    private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();

    /** @param writer a name that a restarted process uses again, which ends the transaction that it left open */
    public KafkaLog(Cluster cluster, String writer) {
        this.cluster = cluster;
        changes = cluster.bulkProducer();
        markers = cluster.producer(cluster.group("ingest." + writer));
        try {
            markers.initTransactions();
        } catch (KafkaException e) {
            close();
            throw e;
        }
    }

    @Override
    public void append(PointChange change) {
        requireNoFailure();
        int partition = Topics.partitionOf(change.getPoint(), cluster.partitions());
        changes.send(
                cluster.topics().objects().record(partition, change.getPoint(), new ObjectsRecord(change)),
                (written, error) -> failure.compareAndSet(null, error));
    }

    /** Returns once the broker has every change appended so far. */
    public void flush() {
        changes.flush();
        requireNoFailure();
    }

    private void requireNoFailure() {
        Exception error = failure.get();
        if (error != null) {
            throw new KafkaException(error);
        }
    }

    @Override
    public void end(FetchEnd end) {
        flush();
        commit(List.of(end), transaction -> {});
    }

    /** Ends fetches that have been flushed, together with whatever else the caller writes. They are judged as one batch. */
    public void commit(List<FetchEnd> ends, Consumer<KafkaProducer<String, byte[]>> also) {
        markers.beginTransaction();
        for (FetchEnd end : ends) {
            end.setBatch(ends.size() > 1 ? ends.get(ends.size() - 1).getFetch() : "");
            IntStream.range(0, cluster.partitions())
                    .forEach(partition -> markers.send(
                            cluster.topics().objects().record(partition, end.getSource(), new ObjectsRecord(end))));
        }
        also.accept(markers);
        markers.commitTransaction();
    }

    @Override
    public void close() {
        boolean interrupted = Thread.interrupted();
        changes.close(Duration.ZERO);
        markers.close(Duration.ZERO);
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
