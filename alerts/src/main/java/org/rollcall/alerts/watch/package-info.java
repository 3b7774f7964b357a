/**
 * Watch lists as people and their tools write them: {@code WatchFile} finds the kind of file, and {@code Notation}
 * reads entries.
 */
@NullMarked
package org.rollcall.alerts.watch;

import org.jspecify.annotations.NullMarked;
