/**
 * Where notifications go. Each {@code Sink} words a {@code Notification} in its receiver's format and within its
 * limits. Those that speak HTTP share {@code Post}; {@code SinkSettings} makes them from what the user typed.
 */
@NullMarked
package org.rollcall.alerts.sink;

import org.jspecify.annotations.NullMarked;
