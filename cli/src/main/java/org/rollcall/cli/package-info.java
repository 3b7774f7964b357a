/** The command line: wiring only. */
@NullMarked
package org.rollcall.cli;

import org.jspecify.annotations.NullMarked;
