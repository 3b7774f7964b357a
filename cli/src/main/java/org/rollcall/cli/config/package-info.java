/**
 * Settings. Each class that ends in {@code Options} is a group of flags that commands share. {@code Configuration}
 * gives those flags their defaults from the file and the environment, and {@code Typed} reads values as people type
 * them. {@code Reloadable} is what SIGHUP reads again, and {@code Fixed} is what only a restart changes.
 */
@NullMarked
package org.rollcall.cli.config;

import org.jspecify.annotations.NullMarked;
