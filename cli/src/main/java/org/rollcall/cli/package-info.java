/**
 * The command line, which is wiring only. {@code Main} builds the one {@code Job} that is asked for, gives it an
 * {@code Io} with the streams and the requests to stop, and turns any failure into one line. An {@code Invocation} is a
 * command with its options, which SIGHUP reads again. {@code MemoryWatch} ends a service that has run out of memory.
 * {@code WarmUp} and {@code Rehearsal} shorten the start: one loads native code early, and the other fills the launcher's cache.
 */
@NullMarked
package org.rollcall.cli;

import org.jspecify.annotations.NullMarked;
