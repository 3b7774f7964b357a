/**
 * Decides which events each sink hears of, and when. A {@code Destination} is a sink with its {@code Route}. The
 * {@code Dispatcher} applies routes and silences, the {@code Damper} holds back what flaps, and a {@code Courier} sends
 * and retries.
 */
@NullMarked
package org.rollcall.alerts.delivery;

import org.jspecify.annotations.NullMarked;
