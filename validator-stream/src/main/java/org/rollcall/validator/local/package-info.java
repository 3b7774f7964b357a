/**
 * The same judge with no broker, for {@code check} and {@code replay}. {@code LocalEngine} runs the waves on all cores,
 * over {@code MemoryPoints}. A replay that is to be resumed stores each point as a {@code SavedPoint}.
 */
@NullMarked
package org.rollcall.validator.local;

import org.jspecify.annotations.NullMarked;
