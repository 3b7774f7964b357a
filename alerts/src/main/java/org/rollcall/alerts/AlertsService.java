package org.rollcall.alerts;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;
import org.rollcall.alerts.routes.RouteTable;
import org.rollcall.schemas.Cluster;
import org.rollcall.schemas.Stopwatch;
import org.rollcall.schemas.TopicReader;
import org.rollcall.schemas.Topics;
import org.rollcall.schemas.Worker;
import org.rollcall.schemas.avro.AlertEvent;
import org.rollcall.schemas.avro.FindingsRecord;
import org.rollcall.schemas.avro.StatusRecord;
import org.rollcall.schemas.view.Scope;
import org.rollcall.schemas.view.StatusView;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs the ledger on {@code rpki.findings}. A step's events, its status records and the offset are one transaction,
 * and {@code rpki.status} is all the state there is, so a restart repeats nothing. Further copies stand by.
 */
public final class AlertsService implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(AlertsService.class);

    private final Cluster cluster;
    private final Topics topics;
    private final Options options;
    private final Worker worker;
    private volatile boolean ready;

    /** @param silentAfter how long without a step raises pipeline-silent; zero for never */
    public record Options(
            WatchList watch, Scope scope, Duration silentAfter, String instance, Supplier<RouteTable> routes) {
        public Options(WatchList watch, Scope scope, Duration silentAfter, String instance) {
            this(watch, scope, silentAfter, instance, () -> RouteTable.NONE);
        }
    }

    public AlertsService(Cluster cluster, Options options, Consumer<Throwable> onFailure) {
        this.cluster = cluster;
        this.topics = cluster.topics();
        this.options = options;
        worker = new Worker("alerts", this::session, onFailure);
    }

    public boolean isReady() {
        return ready;
    }

    private void session(BooleanSupplier running) {
        KafkaConsumer<String, byte[]> consumer = cluster.consumer(cluster.group("alerts"), options.instance);
        try {
            Turn turn = new Turn();
            consumer.subscribe(List.of(topics.findings().name()), turn);
            while (running.getAsBoolean()) {
                // Records are read again by the leader, from where it left off.
                consumer.poll(Duration.ofMillis(100));
                ready = turn.joined && consumer.assignment().isEmpty();
                if (!consumer.assignment().isEmpty()) {
                    lead(consumer, turn, running);
                }
            }
        } finally {
            ready = false;
            Worker.closeAtOnce(consumer);
        }
    }

    private void lead(KafkaConsumer<String, byte[]> consumer, Turn turn, BooleanSupplier running) {
        TopicPartition findings = new TopicPartition(topics.findings().name(), 0);
        // One id for all copies: taking it over ends the former leader's transaction and fences it out.
        KafkaProducer<String, byte[]> producer = cluster.producer(cluster.group("alerts"));
        try {
            producer.initTransactions();

            StatusView view = new StatusView();
            try (TopicReader<StatusRecord> status = new TopicReader<>(cluster, topics.status())) {
                status.drainSettled(view::apply);
            }
            // The offset is kept with the state: a consumer group's own would expire during a long stop.
            consumer.seek(findings, view.progress().getOffset());
            Batch batch = new Batch(producer, new Ledger(view, options.watch, options.scope, options.routes));
            turn.revoked = false;
            ready = true;
            while (running.getAsBoolean()) {
                ConsumerRecords<String, byte[]> records = consumer.poll(Duration.ofMillis(500));
                if (turn.revoked) {
                    return;
                }
                batch.process(records);
            }
        } finally {
            producer.close(Duration.ZERO);
        }
    }

    private static final class Turn implements ConsumerRebalanceListener {
        private boolean joined;
        private boolean revoked;

        @Override
        public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
            revoked |= !partitions.isEmpty();
        }

        @Override
        public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
            joined = true;
        }
    }

    /** Publishes the steps that one poll completes. */
    private final class Batch {
        private final KafkaProducer<String, byte[]> producer;
        private final Ledger ledger;

        private Stopwatch heard = Stopwatch.start();

        Batch(KafkaProducer<String, byte[]> producer, Ledger ledger) {
            this.producer = producer;
            this.ledger = ledger;
        }

        void process(ConsumerRecords<String, byte[]> records) {
            // A changed file is noticed by asking for it, and steps may be far apart.
            requireNonNull(options.routes.get());
            boolean begun = false;
            for (ConsumerRecord<String, byte[]> record : records) {
                heard = Stopwatch.start();
                Step step = decode(record).flatMap(ledger::accept).orElse(null);
                if (step != null) {
                    if (!begun) {
                        producer.beginTransaction();
                    }
                    begun = true;
                    publish(step, record.offset() + 1);
                }
            }
            if (begun) {
                producer.commitTransaction();
            } else if (!options.silentAfter.isZero() && heard.hasPassed(options.silentAfter)) {
                heard = Stopwatch.start();
                List<AlertEvent> events = ledger.silent(Instant.now().getEpochSecond(), options.silentAfter);
                producer.beginTransaction();
                new StatusWriter(ledger.view(), this::status).alerts(events);
                events.forEach(this::event);
                producer.commitTransaction();
            }
        }

        private Optional<FindingsRecord> decode(ConsumerRecord<String, byte[]> record) {
            try {
                return Optional.of(topics.findings().decode(record.value()));
            } catch (SerializationException e) {
                LOG.warn("Skipped offset {} of {}: {}", record.offset(), record.topic(), e.getMessage());
                return Optional.empty();
            }
        }

        private void publish(Step step, long offset) {

            step.events().forEach(this::event);
            step.status().accept(this::status);
            status(
                    StatusView.PROGRESS_KEY,
                    new StatusRecord(ledger.progress(step, System.currentTimeMillis(), offset)));
        }

        private void event(AlertEvent event) {
            producer.send(topics.alerts().record(event.getId(), event));
        }

        private void status(String key, @Nullable StatusRecord record) {
            producer.send(topics.status().record(key, record));
        }
    }

    @Override
    public void close() {
        worker.close();
    }
}
