package org.rollcall.history.index;

import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.rollcall.schemas.avro.WaveEnd;

/**
 * Turns offsets in the findings into times, and back. What was judged while the clock was ahead counts as judged when it was
 * set back, so time never falls as offsets rise.
 */
final class Steps {
    private final Store store;
    private final NavigableMap<Long, Long> setbacks = new TreeMap<>();
    private final long end;

    /** The steps that are filed now; later ones are not seen. */
    Steps(Store store) {
        this.store = store;
        end = store.last(Table.STEPS.key(), Long.MAX_VALUE)
                .map(Store.Entry::offset)
                .orElse(-1L);
        store.forEach(Table.SETBACKS.key(), entry -> setbacks.put(entry.offset(), Table.number(entry.value(), 1)));
    }

    /** @param offset where the step's findings end */
    record Step(long offset, long time) {}

    static void file(Store store, long offset, WaveEnd end) {
        byte[] value = Table.numbers(end.getStep(), end.getTime());
        store.last(Table.STEPS.key(), offset - 1)
                .filter(before -> Table.number(before.value(), 1) > end.getTime())
                .ifPresent(before -> store.put(Table.at(Table.SETBACKS.key(), offset), value));
        store.put(Table.at(Table.STEPS.key(), offset), value);
    }

    long end() {
        return end;
    }

    /** The step that a record at this offset belongs to; empty if it has not ended. */
    Optional<Step> of(long offset) {
        return offset > end
                ? Optional.empty()
                : store.first(Table.STEPS.key(), offset)
                        .map(entry -> new Step(
                                entry.offset(),
                                setbacks.tailMap(entry.offset(), false).values().stream()
                                        .reduce(Table.number(entry.value(), 1), Math::min)));
    }

    /** Where the last step of this time or earlier ends; -1 if there is none. */
    long upTo(long time) {
        long found = -1;
        for (long low = 0, high = end; low <= high; ) {
            long middle = (low + high) >>> 1;
            Step step = of(middle).orElseThrow();
            if (step.time <= time) {
                found = step.offset;
                low = step.offset + 1;
            } else {
                high = middle - 1;
            }
        }
        return found;
    }

    /** Where a fetch was judged; empty if it failed, or has not been. */
    Optional<Long> judged(String fetch) {
        return store.get(Table.FETCHES.key(fetch))
                .map(value -> Table.number(value, 0))
                .filter(offset -> offset <= end);
    }
}
