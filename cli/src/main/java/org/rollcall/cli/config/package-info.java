/** Settings: the configuration file, the groups of options that commands share, and values as people type them. */
@NullMarked
package org.rollcall.cli.config;

import org.jspecify.annotations.NullMarked;
