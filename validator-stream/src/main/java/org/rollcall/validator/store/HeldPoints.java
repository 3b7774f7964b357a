package org.rollcall.validator.store;

import java.lang.ref.SoftReference;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.rollcall.rpki.state.PointState;

/**
 * The decoded states of the points that are costly to read back and will soon be judged again: large ones, and those whose files
 * have come before their certificate. They are held softly, so the heap's limit comes first. A task that aborts a transaction
 * starts with a new, empty one.
 */
final class HeldPoints {
    private static final int LARGE = 2000;
    private static final int FILES = 100_000;
    private final Map<String, Held> held = new LinkedHashMap<>();

    /** Those that only wait for a certificate give way first: anyone can publish many, and each is cheap to read back. */
    private final Set<String> small = new LinkedHashSet<>();

    private int files;

    private record Held(SoftReference<PointState> state, int files) {}

    Optional<PointState> get(String point) {
        return Optional.ofNullable(held.get(point)).map(entry -> entry.state.get());
    }

    void put(String point, PointState state) {
        drop(point);
        int count = state.fileCount();
        if (count >= LARGE || (count > 0 && state.authorities().isEmpty())) {
            held.put(point, new Held(new SoftReference<>(state), count));
            files += count;
            if (count < LARGE) {
                small.add(point);
            }
            while (files > FILES) {
                drop((small.isEmpty() ? held.keySet() : small).iterator().next());
            }
        }
    }

    private void drop(String point) {
        small.remove(point);
        Held gone = held.remove(point);
        files -= gone == null ? 0 : gone.files;
    }
}
