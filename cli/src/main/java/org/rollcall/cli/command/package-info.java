/**
 * One class for each command. {@code RunCommand} starts all services and takes its input from a {@code Feed}: the demo,
 * a local source or live fetching. {@code ServiceCommand} starts one service alone.
 */
@NullMarked
package org.rollcall.cli.command;

import org.jspecify.annotations.NullMarked;
