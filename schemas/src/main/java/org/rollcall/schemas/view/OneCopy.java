package org.rollcall.schemas.view;

import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiPredicate;

/**
 * Lets equal values, which never change, share one copy. In one process the alerts service and the console each hold the whole
 * tree, and a second copy of it would take an eighth of the heap.
 */
final class OneCopy<T> {
    private final Map<Long, Held<T>> byDigest = new ConcurrentHashMap<>();
    private final ReferenceQueue<T> dropped = new ReferenceQueue<>();
    private final BiPredicate<T, T> equal;

    private static final class Held<T> extends WeakReference<T> {
        private final long digest;

        Held(T value, long digest, ReferenceQueue<T> queue) {
            super(value, queue);
            this.digest = digest;
        }
    }

    OneCopy(BiPredicate<T, T> equal) {
        this.equal = equal;
    }

    /** @param digest equal for equal values; where others have it too, they only go unshared */
    T share(T value, long digest) {
        for (Reference<? extends T> gone = dropped.poll(); gone != null; gone = dropped.poll()) {
            byDigest.remove(((Held<?>) gone).digest, gone);
        }
        Held<T> held = byDigest.get(digest);
        T known = held == null ? null : held.get();
        if (known != null && equal.test(known, value)) {
            return known;
        }
        byDigest.put(digest, new Held<>(value, digest, dropped));
        return value;
    }
}
