package org.rollcall.schemas;

import java.time.Duration;

/** Sleeps, and keeps an interrupt for the caller to see. */
public final class Pause {
    private Pause() {}

    /** False if the thread was interrupted. */
    public static boolean of(Duration duration) {
        try {
            Thread.sleep(duration.toMillis());
            return true;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }
}
