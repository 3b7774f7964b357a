/**
 * Turns findings into worded alerts. {@code AlertsService} feeds a {@code Ledger}, which settles one step at a time.
 * {@code Drafts} says what is wrong now, {@code Stakes} what that puts at stake, and {@code Episodes} which alerts
 * therefore open, change or end. {@code Outcomes} adds the alerts about payloads and routes, and ties each to its
 * incident.
 */
@NullMarked
package org.rollcall.alerts;

import org.jspecify.annotations.NullMarked;
