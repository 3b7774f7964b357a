package org.rollcall.rpki.object;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** Collects an object's flaws while it is read: the first of each reason, so that their number is bounded. */
public final class Flaws {
    private final List<Flaw> found = new ArrayList<>(0);
    private final boolean salvaging;
    private boolean incomplete;
    private int faults;

    public Flaws() {
        this(false);
    }

    /** @param salvaging whether to read on past a part that cannot be read: for showing an object, never for a verdict */
    Flaws(boolean salvaging) {
        this.salvaging = salvaging;
    }

    /** Reads a part. If it cannot be read, that ends the reading, or when salvaging gives the fallback. */
    <T> T part(Supplier<T> reader, T fallback) {
        try {
            return reader.get();
        } catch (RuntimeException e) {
            failed(e);
            return fallback;
        }
    }

    void part(Runnable reader) {
        try {
            reader.run();
        } catch (RuntimeException e) {
            failed(e);
        }
    }

    /** A part could not be read. The commonest parts call this themselves, since Java's first compiler makes lambdas slowly. */
    void failed(RuntimeException cause) {
        if (!salvaging) {
            throw cause;
        }
        unreadable(Malformed.flawOf(cause));
    }

    /** Ends the reading, unless it is salvaging. */
    void refuse(Reason reason, String wanted, Object seen) {
        if (!salvaging) {
            throw new Malformed(reason, wanted, seen);
        }
        add(reason, wanted, seen);
    }

    /** Later checks would only trip over what is missing, so this is the last flaw that is kept. */
    void unreadable(Flaw flaw) {
        faults++;
        if (!incomplete) {
            found.add(flaw);
            incomplete = true;
        }
    }

    /** Returns {@code holds}, so that a check which depends on this one can be skipped. */
    public boolean require(boolean holds, Reason reason, String wanted, Object seen) {
        if (!holds) {
            add(reason, wanted, seen);
        }
        return holds;
    }

    public void add(Reason reason, String wanted, Object seen) {
        faults++;
        if (incomplete) {
            return;
        }
        for (Flaw flaw : found) {
            if (flaw.reason() == reason) {
                return;
            }
        }
        found.add(Flaw.of(reason, wanted, seen));
    }

    /** How many checks have failed, counting those that are not kept. */
    int faults() {
        return faults;
    }

    public List<Flaw> list() {
        return List.copyOf(found);
    }
}
