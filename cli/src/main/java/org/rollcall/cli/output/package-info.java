/**
 * What commands print and write. {@code Printer} gives results as text or JSON, with {@code Incidents} for the closing
 * summary. {@code Descriptions} words objects, and {@code Comparisons} words validators' outputs. {@code Exports}
 * writes files, and {@code Logging} and {@code ProgressBar} write to standard error.
 */
@NullMarked
package org.rollcall.cli.output;

import org.jspecify.annotations.NullMarked;
