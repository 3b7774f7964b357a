/** Puts the services together, on a broker or without one. */
@NullMarked
package org.rollcall.cli.pipeline;

import org.jspecify.annotations.NullMarked;
