/**
 * The three kinds of RRDP file (RFC 8182 §3.5). {@code RrdpReader} gives a {@code Notification}, or streams the changes
 * of a snapshot or delta, which {@code Base64Text} decodes in bounded memory.
 */
@NullMarked
package org.rollcall.ingest.rrdp;

import org.jspecify.annotations.NullMarked;
