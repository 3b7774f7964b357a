/**
 * Turns sources into records of the log, and trusts and judges nothing. A source hands each file, as a {@code Blob}, to
 * a {@code Fetch}, which groups the changes by publication point. {@code KafkaLog} writes those records, and
 * {@code LogReader} reads them back in order. The sources are in {@code live} and {@code local}.
 */
@NullMarked
package org.rollcall.ingest;

import org.jspecify.annotations.NullMarked;
