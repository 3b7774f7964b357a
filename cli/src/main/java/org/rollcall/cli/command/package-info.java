/** One class for each command. */
@NullMarked
package org.rollcall.cli.command;

import org.jspecify.annotations.NullMarked;
