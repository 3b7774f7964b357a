package org.rollcall.rpki.judge;

import java.util.AbstractMap;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.rollcall.rpki.Policy;
import org.rollcall.rpki.state.Authority;
import org.rollcall.rpki.state.Summary;

/**
 * The authorities that a point has granted, by id. While a state stays in memory, they also carry what was found of each
 * certificate under its issuer's, which time cannot change. A state that is read from a store has lost that, and is judged the same.
 */
final class Children extends AbstractMap<String, Authority> {
    private static final int WORTH_REMEMBERING = 64;

    private final Map<String, Authority> byId;
    private final int mostKnown;
    private final Map<Parent, Map<Summary, Certified>> earlier;
    private final Map<Parent, Map<Summary, Certified>> known = new HashMap<>(2);

    private record Parent(Authority authority, Policy policy) {}

    /** A certificate as one issuer's child. */
    record Certified(String fileName, String id, Authority authority, int ranges) {
        Certified(String fileName, Authority authority) {
            this(fileName, authority.id(), authority, authority.resources().rangeCount());
        }

        Certified as(String variant) {
            return new Certified(fileName, authority.as(variant));
        }
    }

    /** An empty one, to follow these. */
    Children(Map<String, Authority> before) {
        byId = new HashMap<>(before.size() * 3 / 2);
        earlier = new HashMap<>(before instanceof Children children ? children.known : Map.of());
        mostKnown = 2 * before.size();
    }

    /** An issuer that adds to what is known. A point with few children remembers nothing. */
    Issuer issuer(Authority authority, Policy policy) {
        if (mostKnown < WORTH_REMEMBERING) {
            return new Issuer(authority, policy);
        }
        return new Issuer(authority, policy, known.computeIfAbsent(new Parent(authority, policy), parent -> {
            Map<Summary, Certified> kept = earlier.get(parent);
            // Those that were withdrawn pile up, so now and then all are forgotten.
            return kept == null || kept.size() > mostKnown ? new IdentityHashMap<>() : kept;
        }));
    }

    void add(String id, Authority child) {
        byId.put(id, child);
    }

    /** For the point's next state. */
    Map<String, Authority> finish() {
        earlier.clear();
        if (known.isEmpty()) {
            return byId.isEmpty() ? Map.of() : byId;
        }
        return this;
    }

    @Override
    public @Nullable Authority get(Object id) {
        return byId.get(id);
    }

    @Override
    public boolean containsKey(Object id) {
        return byId.containsKey(id);
    }

    @Override
    public int size() {
        return byId.size();
    }

    @Override
    public void forEach(BiConsumer<? super String, ? super Authority> action) {
        byId.forEach(action);
    }

    @Override
    public Set<Entry<String, Authority>> entrySet() {
        return Collections.unmodifiableMap(byId).entrySet();
    }
}
