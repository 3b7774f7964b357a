/**
 * Joins the {@code history} module to the commands and the console. {@code Past} opens a history of files or a
 * monitor's log, and {@code Archivist} a data directory's index and kept evidence. {@code LiveForensics} answers the
 * console from those. {@code Checklists} verifies a checklist against the judged tree, and {@code Gate} judges one CA's
 * directory before it is published.
 */
@NullMarked
package org.rollcall.cli.forensics;

import org.jspecify.annotations.NullMarked;
