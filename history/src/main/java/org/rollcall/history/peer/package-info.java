/**
 * Other vantage points. {@code Peer} fetches one's output, {@code Disputes} decides which differences matter, and
 * {@code PeerWatch} puts those in the log.
 */
@NullMarked
package org.rollcall.history.peer;

import org.jspecify.annotations.NullMarked;
