package org.rollcall.rpki.judge;

/** The next instant at which time alone changes a judgement. */
final class Deadline {
    private final long now;
    private long next = Long.MAX_VALUE;

    Deadline(long now) {
        this.now = now;
    }

    void at(long time) {
        if (time > now && time < next) {
            next = time;
        }
    }

    /** Both ends belong to the window. */
    void window(long from, long until) {
        at(from);
        at(until + 1);
    }

    long next() {
        return next;
    }
}
