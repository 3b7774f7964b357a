package org.rollcall.history.index;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.SerializationException;
import org.rollcall.schemas.Cluster;
import org.rollcall.schemas.Text;
import org.rollcall.schemas.TopicReader;
import org.rollcall.schemas.Topics;
import org.rollcall.schemas.Worker;
import org.rollcall.schemas.avro.AlertEvent;
import org.rollcall.schemas.avro.AuthorityRecord;
import org.rollcall.schemas.avro.CaStatus;
import org.rollcall.schemas.avro.PayloadPart;
import org.rollcall.schemas.avro.PeerFinding;
import org.rollcall.schemas.avro.PointChange;
import org.rollcall.schemas.avro.StatusRecord;
import org.rollcall.schemas.view.Payloads;
import org.rollcall.schemas.view.StatusView;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads the topics into the index, from where it left off. */
final class Follower implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Follower.class);
    private static final byte[] FOLLOWING = Table.MARKS.key("following");
    private static final byte[] WHOLE_FROM = Table.MARKS.key("whole from");
    /** The offset and time of the last finding, by which the log is known again. */
    private static final byte[] LAST = Table.MARKS.key("last finding");
    /** Entries hold Avro records without their schemas, so other schemas mean another index. */
    private static final byte[] SCHEMAS = Table.MARKS.key(Text.idOf(
            CaStatus.getClassSchema(),
            AlertEvent.getClassSchema(),
            PeerFinding.getClassSchema(),
            AuthorityRecord.getClassSchema()));

    private final Cluster cluster;
    private final Store store;
    private final Filing filing;
    private final KafkaConsumer<String, byte[]> consumer;
    private final TopicPartition findings;
    private final TopicPartition alerts;
    private final List<TopicPartition> partitions = new ArrayList<>();

    Follower(Cluster cluster, Store store) {
        this.cluster = cluster;
        this.store = store;
        filing = new Filing(store);
        findings = new TopicPartition(cluster.topics().findings().name(), 0);
        alerts = new TopicPartition(cluster.topics().alerts().name(), 0);
        partitions.addAll(cluster.partitionsOf(cluster.topics().objects()));
        partitions.addAll(cluster.partitionsOf(cluster.topics().authorities()));
        partitions.addAll(List.of(findings, alerts));
        consumer = Contents.promptConsumer(cluster, 1 << 20);
    }

    static boolean isFollowing(Store store) {
        return store.get(FOLLOWING).isPresent() && store.get(SCHEMAS).isPresent();
    }

    static void stopFollowing(Store store) {
        store.delete(FOLLOWING);
        store.flush();
    }

    /** Before this time, a CA's VRPs may be missing, since the index was built from a log whose start had expired. */
    static long wholeFrom(Store store) {
        return store.get(WHOLE_FROM).map(value -> Table.number(value, 0)).orElse(0L);
    }

    private static byte[] mark(TopicPartition partition) {
        return Table.MARKS.key(partition.toString());
    }

    /** Starts afresh unless the index is of this very log, and the log still has all that the index lacks. */
    void start(Contents contents) {
        consumer.assign(partitions);
        Map<TopicPartition, Long> first = consumer.beginningOffsets(partitions);
        Map<TopicPartition, Long> end = consumer.endOffsets(partitions);
        Function<TopicPartition, Long> place = partition -> store.get(mark(partition))
                .map(value -> Table.number(value, 0))
                .orElse(requireNonNull(first.get(partition)));
        boolean fits = store.get(SCHEMAS).isPresent()
                && partitions.stream()
                        .allMatch(each -> place.apply(each) >= requireNonNull(first.get(each))
                                && place.apply(each) <= requireNonNull(end.get(each)))
                && store.get(LAST).stream()
                        .allMatch(last -> contents.read(findings, Table.number(last, 0)).stream()
                                .anyMatch(record -> record.timestamp() == Table.number(last, 1)));
        if (!fits) {
            store.clear();
            if (requireNonNull(first.get(findings)) == 0) {
                store.put(WHOLE_FROM, Table.numbers(0));
            }
            store.put(SCHEMAS, new byte[0]);
        }
        partitions.forEach(partition -> consumer.seek(partition, place.apply(partition)));
    }

    /** Files all that the topics hold now. False if there was nothing new. */
    boolean catchUp() {
        boolean news = false;
        Map<TopicPartition, Long> end = consumer.endOffsets(partitions);
        while (end.entrySet().stream().anyMatch(last -> consumer.position(last.getKey()) < last.getValue())) {
            news = true;
            consumer.poll(Duration.ofMillis(20)).forEach(this::file);
            for (TopicPartition partition : partitions) {
                long position = consumer.position(partition);
                long from = isObjects(partition)
                        ? filing.objectsFrom(partition.partition(), position)
                        : partition.equals(findings) ? filing.findingsFrom(position) : position;
                store.put(mark(partition), Table.numbers(from));
            }
            store.flush();
        }
        if (store.get(FOLLOWING).isEmpty()) {
            if (store.get(WHOLE_FROM).isEmpty()) {
                fillIn();
            }
            store.put(FOLLOWING, new byte[0]);
            store.flush();
        }
        return news;
    }

    private boolean isObjects(TopicPartition partition) {
        return partition.topic().equals(cluster.topics().objects().name());
    }

    private void file(ConsumerRecord<String, byte[]> record) {
        Topics topics = cluster.topics();
        try {
            if (record.topic().equals(findings.topic())) {
                store.put(LAST, Table.numbers(record.offset(), record.timestamp()));
                filing.finding(
                        record.offset(),
                        topics.findings().decode(record.value()).getBody());
            } else if (record.topic().equals(alerts.topic())) {
                filing.event(record.offset(), topics.alerts().decode(record.value()));
            } else if (record.topic().equals(topics.authorities().name())) {
                filing.certificate(
                        String.valueOf(record.key()), topics.authorities().deserialize(record.topic(), record.value()));
            } else if (topics.objects().decode(record.value()).getBody() instanceof PointChange change) {
                filing.change(record.partition(), record.offset(), change);
            }
        } catch (SerializationException
                | IllegalArgumentException
                | IndexOutOfBoundsException
                | NoSuchElementException e) {
            LOG.warn("The index skipped offset {} of {}: {}", record.offset(), record.topic(), e.getMessage());
        }
    }

    /** What no remaining finding speaks of has been, all along, as the status topic has it now. It is filed at offset 0. */
    private void fillIn() {
        Payloads.Assembler assembler = new Payloads.Assembler();
        try (TopicReader<StatusRecord> status =
                new TopicReader<>(cluster, cluster.topics().status())) {
            status.drain((key, record) -> {
                Object body = record == null ? null : record.getBody();
                if (body instanceof CaStatus ca) {
                    fillIn(ca);
                } else if (body instanceof PayloadPart part && !part.getCa().startsWith(StatusView.WITHDRAWN)) {
                    assembler
                            .add(part)
                            .filter(any -> store.first(Table.VRPS.ofCa(part.getCa()), 1)
                                    .isEmpty())
                            .ifPresent(payloads -> {
                                store.delete(Table.at(Table.VRPS.ofCa(part.getCa()), 0));
                                filing.vrps(0, part.getCa(), payloads);
                            });
                } else if (body == null && key.startsWith(StatusView.caKey(""))) {
                    store.delete(Table.at(
                            Table.STANDINGS.ofCa(
                                    key.substring(StatusView.caKey("").length())),
                            0));
                }
            });
        }
        Steps steps = new Steps(store);
        store.put(
                WHOLE_FROM,
                Table.numbers(
                        steps.of(Math.max(0, steps.end())).map(Steps.Step::time).orElse(0L)));
    }

    /** A new CA's VRPs come before its first status. Any other CA was there before the log's start. */
    private void fillIn(CaStatus ca) {
        Optional<Store.Entry> first = store.first(Table.STANDINGS.ofCa(ca.getId()), 1);
        if (first.isEmpty()) {
            Statuses.file(store, 0, ca);
        } else if (store.first(Table.VRPS.ofCa(ca.getId()), 1)
                .filter(vrps -> vrps.offset() < first.get().offset())
                .isEmpty()) {
            store.put(Table.at(Table.STANDINGS.ofCa(ca.getId()), 0), first.get().value());
        }
    }

    Index.Start logStart() {
        Map<TopicPartition, Long> first = consumer.beginningOffsets(partitions);
        return new Index.Start(
                partitions.stream().filter(this::isObjects).map(first::get).reduce(Long.MAX_VALUE, Math::min),
                requireNonNull(first.get(findings)),
                requireNonNull(first.get(alerts)));
    }

    @Override
    public void close() {
        Worker.closeAtOnce(consumer);
    }
}
