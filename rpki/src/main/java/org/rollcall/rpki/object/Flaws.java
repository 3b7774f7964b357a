package org.rollcall.rpki.object;

import java.util.ArrayList;
import java.util.List;

/** Collects an object's flaws while it is read: the first of each reason, so that their number is bounded. */
public final class Flaws {
    private final List<Flaw> found = new ArrayList<>(0);

    /** Returns {@code holds}, so that a check which depends on this one can be skipped. */
    public boolean require(boolean holds, Reason reason, String wanted, Object seen) {
        if (!holds) {
            add(reason, wanted, seen);
        }
        return holds;
    }

    public void add(Reason reason, String wanted, Object seen) {
        for (Flaw flaw : found) {
            if (flaw.reason() == reason) {
                return;
            }
        }
        found.add(Flaw.of(reason, wanted, seen));
    }

    public List<Flaw> list() {
        return List.copyOf(found);
    }
}
