package org.rollcall.cli.topology;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.apache.kafka.streams.state.internals.InMemoryKeyValueStore;
import org.rollcall.alerts.Ledger;
import org.rollcall.cli.pipeline.LocalJudge;
import org.rollcall.rpki.judge.Settings;
import org.rollcall.rpki.state.Message;
import org.rollcall.schemas.ObjectLog;
import org.rollcall.schemas.SchemaRegistry;
import org.rollcall.schemas.Topics;
import org.rollcall.schemas.avro.AlertEvent;
import org.rollcall.schemas.avro.BarrierRecord;
import org.rollcall.schemas.avro.FetchEnd;
import org.rollcall.schemas.avro.FindingsRecord;
import org.rollcall.schemas.avro.ObjectsRecord;
import org.rollcall.schemas.avro.PointChange;
import org.rollcall.validator.Outbox;
import org.rollcall.validator.PartitionTask;
import org.rollcall.validator.store.Shelf;

/** The topology's tasks with no broker. Each topic partition keeps its order, and chance decides all else, restarts too. */
final class Shuffle implements ObjectLog {
    private static final Topics TOPICS = Topics.of("rpki", Topics.DEFAULT_RETENTION, new SchemaRegistry() {
        @Override
        public int register(String subject, Schema schema) {
            return 1;
        }

        @Override
        public Optional<Schema> schema(int id) {
            return Optional.empty();
        }
    });

    private final Random random;
    private final int partitions;
    private final Map<String, Deque<Runnable>> queues = new TreeMap<>();
    private final Map<String, Shelf> stores = new HashMap<>();
    private final Map<Integer, PartitionTask> tasks = new HashMap<>();
    private final Ledger ledger = LocalJudge.plainLedger(List.of());
    private final List<AlertEvent> events = new ArrayList<>();

    Shuffle(long seed, int partitions) {
        this.random = new Random(seed);
        this.partitions = partitions;
    }

    @Override
    public void append(PointChange change) {
        send(
                "objects",
                Topics.partitionOf(change.getPoint(), partitions),
                task -> task.accept(new ObjectsRecord(change)));
    }

    @Override
    public void end(FetchEnd end) {
        IntStream.range(0, partitions).forEach(to -> send("objects", to, task -> task.accept(new ObjectsRecord(end))));
    }

    List<AlertEvent> drain() {
        while (true) {
            List<Deque<Runnable>> waiting =
                    queues.values().stream().filter(queue -> !queue.isEmpty()).toList();
            if (waiting.isEmpty()) {
                return events;
            }
            Deque<Runnable> chosen = waiting.get(random.nextInt(waiting.size()));
            // Bursts let one partition run far ahead of the others.
            for (int burst = 1 << random.nextInt(5); burst > 0 && !chosen.isEmpty(); burst--) {
                chosen.remove().run();
            }
            if (random.nextInt(10) == 0) {
                tasks.remove(random.nextInt(partitions));
            }
        }
    }

    private void send(String topic, int partition, Consumer<PartitionTask> record) {
        queues.computeIfAbsent(topic + partition, name -> new ArrayDeque<>())
                .add(() -> record.accept(tasks.computeIfAbsent(partition, this::start)));
    }

    private PartitionTask start(int partition) {
        return new PartitionTask(
                partition,
                partitions,
                Settings.DEFAULT,
                name -> stores.computeIfAbsent(name + partition, same -> new Shelf(new InMemoryKeyValueStore(name))),
                TOPICS.barriers(),
                new Outbox() {
                    @Override
                    public void authority(long round, Message message) {
                        send(
                                "authorities",
                                Topics.partitionOf(message.point(), partitions),
                                task -> task.accept(round, message));
                    }

                    @Override
                    public void barrier(int to, BarrierRecord record) {
                        send("barriers", to, task -> task.accept(record));
                    }

                    @Override
                    public void finding(FindingsRecord record) {
                        ledger.accept(record).ifPresent(step -> events.addAll(step.events()));
                    }
                });
    }
}
