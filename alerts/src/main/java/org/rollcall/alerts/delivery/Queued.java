package org.rollcall.alerts.delivery;

import org.rollcall.schemas.avro.AlertEvent;

/**
 * An event on its way to one sink.
 *
 * @param offset its place in {@code rpki.alerts}, or {@link #OWED} if it is an open alert that was not told before
 */
record Queued(AlertEvent event, long offset) {
    static final long OWED = -1;
}
