package org.rollcall.validator.store;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.rollcall.rpki.state.PointState;

/**
 * The decoded states of the large points that were judged last; reading one back costs more than judging it. They are
 * held softly, so the heap's limit comes first. A task that aborts a transaction starts with a new, empty one.
 */
final class LargePoints {
    private static final int LARGE = 2000;
    private static final int FILES = 100_000;
    private final Map<String, Held> held = new LinkedHashMap<>();

    private record Held(java.lang.ref.SoftReference<PointState> state, int files) {}

    Optional<PointState> get(String point) {
        return Optional.ofNullable(held.get(point)).map(entry -> entry.state.get());
    }

    void put(String point, PointState state) {
        held.remove(point);
        if (state.fileCount() >= LARGE) {
            held.put(point, new Held(new java.lang.ref.SoftReference<>(state), state.fileCount()));
            while (held.values().stream().mapToInt(Held::files).sum() > FILES) {
                held.remove(held.keySet().iterator().next());
            }
        }
    }
}
