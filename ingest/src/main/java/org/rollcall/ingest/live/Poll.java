package org.rollcall.ingest.live;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.rollcall.schemas.Text;
import org.rollcall.schemas.avro.Checkpoint;
import org.rollcall.schemas.avro.Condition;
import org.rollcall.schemas.avro.FetchEnd;
import org.rollcall.schemas.avro.FetchKind;
import org.rollcall.schemas.view.AlertCode;

/** One poll of one repository, as the transports fill it in. */
final class Poll implements AutoCloseable {
    final Checkpoint checkpoint;
    final long started = Instant.now().getEpochSecond();
    Instant deadline;
    /** Whether the inventory is where the checkpoint says. */
    final boolean inventoryIsCurrent;

    String via = "";

    private final Tools tools;
    private final SortedMap<String, String> conditions = new TreeMap<>();
    private final List<FetchEnd> ends = new ArrayList<>();
    private Update update;

    Poll(Tools tools, Checkpoint before) {
        this.tools = tools;
        checkpoint = Checkpoint.newBuilder(before).build();
        deadline = Instant.now().plus(tools.options().timeout());
        inventoryIsCurrent = !before.getFetch().isEmpty()
                && before.getFetch().equals(tools.inventory().fetch(repository()));
        before.getConditions().forEach(condition -> conditions.put(condition.getCode(), condition.getDetail()));
        update = new Update(tools, repository(), started, FetchKind.CHANGES);
    }

    String repository() {
        return checkpoint.getRepository();
    }

    boolean neverFetched() {
        return checkpoint.getBaselineAt() == 0;
    }

    /** Spread over a tenth of the period, so that repositories first fetched together do not stay together. */
    boolean baselineIsDue() {
        long period = tools.options().baselineEvery().toSeconds();
        return !inventoryIsCurrent
                || started
                        >= checkpoint.getBaselineAt()
                                + period
                                - Math.floorMod(repository().hashCode(), period / 10 + 1);
    }

    Update update() {
        return update;
    }

    /** Abandons what has been written so far. */
    Update restart(FetchKind kind) {
        update.close();
        update = new Update(tools, repository(), started, kind);
        return update;
    }

    /** Ends what has been written so far as a fetch of its own, to be committed just before this baseline. */
    void followWith(Update baseline) {
        if (update.fetch().objects() > 0) {
            ends.add(update.fetch()
                    .end(update.kind(), Instant.now().getEpochSecond(), checkpoint.getConditions(), "RRDP"));
        }
        update.close();
        update = baseline;
    }

    /** A second transport gets its own time. */
    void extendDeadline() {
        deadline = Instant.now().plus(tools.options().timeout());
    }

    void raise(AlertCode code, String detail) {
        conditions.put(code.text(), Text.cut(detail, 1000));
    }

    void clear(AlertCode code) {
        conditions.remove(code.text());
    }

    boolean has(AlertCode code) {
        return conditions.containsKey(code.text());
    }

    /** Sends what is left of its changes, and returns its markers. */
    List<FetchEnd> finish() {
        if (update.kind() == FetchKind.BASELINE) {
            checkpoint.setBaselineAt(started);
        }
        if (update.kind() == FetchKind.BASELINE || update.fetch().objects() > 0) {
            checkpoint.setFetch(update.fetch().id());
        }
        checkpoint.setConditions(conditions.entrySet().stream()
                .map(condition -> new Condition(condition.getKey(), condition.getValue()))
                .toList());
        ends.add(update.fetch().end(update.kind(), Instant.now().getEpochSecond(), checkpoint.getConditions(), via));
        if (ends.stream().anyMatch(end -> end.getObjects() > 0)) {
            tools.log().flush();
        }
        return ends;
    }

    void committed() {
        if (update.kind() == FetchKind.BASELINE
                || update.kind() == FetchKind.DROPPED
                || (inventoryIsCurrent && update.fetch().objects() > 0)) {
            update.committed(checkpoint.getFetch());
        }
    }

    @Override
    public void close() {
        update.close();
    }
}
