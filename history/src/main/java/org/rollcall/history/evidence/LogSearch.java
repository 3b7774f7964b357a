package org.rollcall.history.evidence;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.kafka.common.TopicPartition;
import org.rollcall.ingest.LogReader;
import org.rollcall.ingest.evidence.Collector;
import org.rollcall.rpki.Hash;
import org.rollcall.rpki.KeyId;
import org.rollcall.rpki.judge.Settings;
import org.rollcall.schemas.Cluster;
import org.rollcall.schemas.Pieces;
import org.rollcall.schemas.Text;
import org.rollcall.schemas.TopicReader;
import org.rollcall.schemas.Topics;
import org.rollcall.schemas.avro.AlertEvent;
import org.rollcall.schemas.avro.AuthorityRecord;
import org.rollcall.schemas.avro.FileAction;
import org.rollcall.schemas.avro.FileRecord;
import org.rollcall.schemas.avro.ObjectsRecord;
import org.rollcall.schemas.avro.PointChange;

/** Finds evidence and files by reading through the log, for where there is no index. */
public record LogSearch(Cluster cluster) {
    /** A little over the default period between baselines: mostly, reading from there is enough. */
    private static final Duration LOOK_BACK = Duration.ofDays(8);

    /** The event that opened an alert. */
    public Optional<AlertEvent> opening(String id) {
        List<AlertEvent> events = new ArrayList<>();
        try (TopicReader<AlertEvent> reader =
                new TopicReader<>(cluster, cluster.topics().alerts())) {
            reader.only(id::equals)
                    .drain((key, event) -> Optional.ofNullable(event).ifPresent(events::add), () -> !events.isEmpty());
        }
        return events.stream().findFirst();
    }

    public Optional<Evidence> evidence(AlertEvent alert, Settings settings) {
        Function<Instant, Optional<Evidence>> from = written -> {
            Collector collector = new Collector(alert);
            new LogReader(cluster, collector::wants).read(collector, written, Text.seconds(alert.getSince()));
            return Evidence.of(collector, settings);
        };
        return from.apply(Instant.parse(alert.getSince()).minus(LOOK_BACK))
                .filter(Evidence::reproduces)
                .or(() -> from.apply(Instant.EPOCH));
    }

    /** The stores hold no bytes, so a file is looked for in the log: from when it is likely to be there, and then in all of it. */
    public Optional<byte[]> find(String point, long likely, BiPredicate<String, Hash> files, Predicate<byte[]> wanted) {
        TopicPartition partition =
                new TopicPartition(cluster.topics().objects().name(), Topics.partitionOf(point, cluster.partitions()));
        List<byte[]> found = new ArrayList<>();
        for (Instant from : List.of(Instant.ofEpochSecond(likely), Instant.EPOCH)) {
            Pieces pieces = new Pieces();
            BiConsumer<String, FileRecord> gather = (fetch, file) -> pieces.add(fetch, file)
                    .filter(bytes -> file.getAction() == FileAction.PUT && files.test(file.getName(), Hash.of(bytes)))
                    .filter(wanted)
                    .ifPresent(found::add);
            try (TopicReader<ObjectsRecord> reader =
                    new TopicReader<>(cluster, cluster.topics().objects(), List.of(partition))) {
                reader.from(from)
                        .only(point::equals)
                        .drain(
                                (key, record) -> {
                                    if (record != null && record.getBody() instanceof PointChange change) {
                                        change.getFiles().forEach(file -> gather.accept(change.getFetch(), file));
                                    }
                                },
                                () -> !found.isEmpty());
            }
        }
        return found.stream().findFirst();
    }

    /** The valid certificates of a key. */
    public Collection<AuthorityRecord> certificates(KeyId key) {
        Map<String, AuthorityRecord> certificates = new TreeMap<>();
        try (TopicReader<AuthorityRecord> reader =
                new TopicReader<>(cluster, cluster.topics().authorities())) {
            reader.only(id -> keyOf(id).equals(key.hex()))
                    .drain((id, record) -> certificates.compute(id, (same, earlier) -> record));
        }
        return certificates.values();
    }

    /** The CA's key, from the key of a record of {@code rpki.authorities}. */
    public static String keyOf(String id) {
        String ca = id.substring(0, Math.max(0, id.indexOf(' ')));
        return ca.substring(ca.lastIndexOf('#') + 1);
    }
}
