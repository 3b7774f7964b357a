/**
 * Puts the services together. {@code Services} starts them on a broker, and {@code Lifetime} stops them in reverse
 * order. {@code Reloader} gives them new settings, and a {@code Slot} holds each one that may be replaced.
 * {@code EventTail} prints the events, {@code PeerService} polls the peers, and {@code DiskWatch} warns of a filling
 * disk.
 */
@NullMarked
package org.rollcall.cli.pipeline;

import org.jspecify.annotations.NullMarked;
