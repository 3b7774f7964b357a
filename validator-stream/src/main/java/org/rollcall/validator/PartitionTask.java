package org.rollcall.validator;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rollcall.rpki.judge.Judge;
import org.rollcall.rpki.judge.Moment;
import org.rollcall.rpki.judge.Settings;
import org.rollcall.rpki.state.Message;
import org.rollcall.rpki.state.Outcome;
import org.rollcall.rpki.state.PointInput;
import org.rollcall.rpki.state.PointState;
import org.rollcall.schemas.AvroCodec;
import org.rollcall.schemas.Topic;
import org.rollcall.schemas.Topics;
import org.rollcall.schemas.avro.BarrierRecord;
import org.rollcall.schemas.avro.FetchEnd;
import org.rollcall.schemas.avro.FetchKind;
import org.rollcall.schemas.avro.FindingsRecord;
import org.rollcall.schemas.avro.HandoverRecord;
import org.rollcall.schemas.avro.ObjectsRecord;
import org.rollcall.schemas.avro.PointChange;
import org.rollcall.schemas.avro.Resume;
import org.rollcall.schemas.avro.Sequenced;
import org.rollcall.schemas.avro.WaveDone;
import org.rollcall.schemas.avro.WaveEnd;
import org.rollcall.validator.store.Inbox;
import org.rollcall.validator.store.PointStore;
import org.rollcall.validator.store.Position;
import org.rollcall.validator.store.Position.Phase;
import org.rollcall.validator.store.RecordCodec;
import org.rollcall.validator.store.Shelf;
import org.rollcall.validator.store.Staging;

/**
 * One partition's share of the judging, in lock step with the others.
 *
 * <p>Partition 0 numbers the fetches in the order in which they end. Every task judges them in that order, a wave at
 * a time, and starts a wave only when every message of the one before is in. So the result depends on the log alone:
 * not on how partitions interleave, nor on how many there are.
 */
public final class PartitionTask {
    /** Files judged between commits, which keeps transactions short. */
    private static final int BATCH = 20_000;

    private static final String POSITION = "position";
    private static final String SEQUENCED = "sequenced";

    private static final RecordCodec<Long> NUMBER = new RecordCodec<>(Long.class);

    private final int partition;
    private final int partitions;
    private final Settings settings;
    private final Shelf progress;
    private final PointStore points;
    private final Staging staging;
    private final Inbox inbox;
    private final Outbox outbox;
    private final Topic<BarrierRecord> barriers;
    private Position position;
    private @Nullable Wave wave;

    /** What is left to do in the current wave. It is rebuilt from the stores after a restart. */
    private record Wave(
            FetchEnd end,
            NavigableSet<String> points,
            Set<String> due,
            Map<String, List<String>> staged,
            Map<String, List<String>> messages) {}

    public PartitionTask(
            int partition,
            int partitions,
            Settings settings,
            Function<String, Shelf> stores,
            Topic<BarrierRecord> barriers,
            Outbox outbox) {
        this.partition = partition;
        this.partitions = partitions;
        this.settings = settings;
        this.progress = stores.apply(ValidatorTopology.PENDING);
        this.points = new PointStore(
                stores.apply(ValidatorTopology.POINTS),
                stores.apply(ValidatorTopology.MANIFEST_NUMBERS),
                stores.apply(ValidatorTopology.AGENDA));
        this.staging = new Staging(progress, points);
        this.inbox = new Inbox(progress);
        this.barriers = barriers;
        this.outbox = outbox;
        this.position = requireNonNullElse(progress.get(POSITION, Position.CODEC), Position.START);
    }

    public void accept(ObjectsRecord record) {
        if (record.getBody() instanceof PointChange change) {
            staging.add(change);
        } else if (record.getBody() instanceof FetchEnd end) {
            staging.end(end);
            if (partition == 0) {
                BarrierRecord sequenced = new BarrierRecord(new Sequenced(increment(SEQUENCED), end));
                IntStream.range(1, partitions).forEach(other -> outbox.barrier(other, sequenced));
                accept(sequenced);
            }
            advance();
        }
    }

    public void accept(long round, Message message) {
        inbox.add(round, message);
        advance();
    }

    public void accept(BarrierRecord record) {
        if (record.getBody() instanceof Sequenced sequenced) {
            // With its schema's id, it stays readable after the schema has grown.
            progress.put(Shelf.key("step", sequenced.getStep()), barriers.encode(record));
        } else if (record.getBody() instanceof WaveDone done) {
            inbox.add(done);
        } else if (record.getBody() instanceof HandoverRecord handover) {
            inbox.add(handover.getRound(), Inbox.MESSAGE.decode(AvroCodec.bytes(handover.getMessage())));
        } else if (record.getBody() instanceof Resume resume
                && resume.getRound() == position.round()
                && position.phase() == Phase.JUDGING) {
            judge();
        }
        advance();
    }

    private long increment(String counter) {
        long count = requireNonNullElse(progress.get(counter, NUMBER), 0L);
        progress.put(counter, NUMBER.encode(count + 1));
        return count;
    }

    private void advance() {
        if (position.phase() == Phase.WAITING) {
            Inbox.Tally tally = inbox.tally(position.round());
            if (!tally.isComplete(partitions)) {
                return;
            }
            inbox.forget(position.round() - 1);
            if (tally.sentToAll() > 0 && !isLastWave()) {
                moveTo(position.nextWave());
                judge();
                return;
            }
            progress.delete(Shelf.key("step", position.step()));
            moveTo(position.nextStep());
        }
        FetchEnd end = position.phase() == Phase.IDLE ? currentFetch() : null;
        if (end != null && staging.takeEnd(end)) {
            if (Sources.succeeded(end)) {
                progress.put(Shelf.key("fetched", end.getSource()), NUMBER.encode(end.getStarted()));
            } else if (end.getKind() == FetchKind.DROPPED) {
                progress.delete(Shelf.key("fetched", end.getSource()));
            }
            position = position.begin(Sources.advance(position.time(), end), partitions);
            judge();
        }
    }

    private boolean isLastWave() {
        return position.wave() + 1 >= Moment.MAX_WAVES;
    }

    private @Nullable FetchEnd currentFetch() {
        byte[] stored = progress.get(Shelf.key("step", position.step()));
        return stored == null ? null : ((Sequenced) barriers.decode(stored).getBody()).getEnd();
    }

    private void moveTo(Position next) {
        position = next;
        progress.put(POSITION, Position.CODEC.encode(next));
    }

    private Wave plan() {
        FetchEnd end = requireNonNull(currentFetch());
        Map<String, List<String>> messages = inbox.messagesOf(position.round() - 1);
        NavigableSet<String> all = new TreeSet<>(messages.keySet());
        if (position.wave() > 0) {
            return new Wave(end, all, Set.of(), Map.of(), messages);
        }
        Set<String> due = new HashSet<>(
                position.settings().equals(settings.toString())
                        ? points.due(position.earlier(), position.time())
                        : points.all());
        if (Sources.succeeded(end)) {
            due.addAll(points.awaiting(end.getSource()));
        }
        Map<String, List<String>> staged = staging.partsOf(end);
        all.addAll(due);
        all.addAll(staged.keySet());
        if (Sources.replacesAll(end)) {
            all.addAll(points.servedBy(end.getSource()));
        }
        return new Wave(end, all, due, staged, messages);
    }

    private void judge() {
        Wave current = wave == null ? plan() : wave;
        wave = current;
        Map<String, OptionalLong> fetched = new HashMap<>();
        Moment moment = new Moment(
                position.time(), position.wave(), settings, source -> fetched.computeIfAbsent(source, this::lastFetch));
        List<Long> sent = new ArrayList<>(position.sent());
        int work = 0;
        for (String point : current.points.tailSet(position.cursor(), false)) {
            work += judge(point, current, moment, sent);
            if (work >= BATCH) {
                moveTo(position.judgedUpTo(point, sent));
                outbox.barrier(partition, new BarrierRecord(new Resume(position.round())));
                return;
            }
        }
        long total = sent.stream().mapToLong(Long::longValue).sum();
        outbox.finding(new FindingsRecord(
                new WaveEnd(position.step(), position.time(), current.end, partitions, total, isLastWave())));
        IntStream.range(0, partitions)
                .forEach(to ->
                        outbox.barrier(to, new BarrierRecord(new WaveDone(position.round(), sent.get(to), total))));
        wave = null;
        moveTo(position.waiting(position.wave() == 0 ? settings.toString() : position.settings()));
    }

    private OptionalLong lastFetch(String source) {
        Long started = progress.get(Shelf.key("fetched", source), NUMBER);
        return started == null ? OptionalLong.empty() : OptionalLong.of(started);
    }

    /** Returns a measure of the work that it took. */
    private int judge(String point, Wave current, Moment moment, List<Long> sent) {
        PointState before = points.load(point);
        PointInput input = Staged.input(
                position.wave() == 0 ? current.end : null,
                staging.take(current.staged.getOrDefault(point, List.of())),
                inbox.take(current.messages.getOrDefault(point, List.of())),
                current.due.contains(point));
        Outcome outcome = Judge.judge(point, before, input, moment);
        points.save(point, before, outcome.state());
        outcome.reports().forEach(report -> Reports.publish(report, settings.policy(), outbox::finding));
        for (Message message : outcome.messages()) {
            int to = Topics.partitionOf(message.point(), partitions);
            sent.set(to, sent.get(to) + 1);
            if (message instanceof Message.Handover) {
                outbox.barrier(
                        to,
                        new BarrierRecord(
                                new HandoverRecord(position.round(), ByteBuffer.wrap(Inbox.MESSAGE.encode(message)))));
            } else {
                outbox.authority(position.round(), message);
            }
        }
        return 3 + outcome.state().fileCount();
    }
}
