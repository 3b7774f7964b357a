/** Reads the three kinds of RRDP file (RFC 8182 §3.5), as streams. */
@NullMarked
package org.rollcall.ingest.rrdp;

import org.jspecify.annotations.NullMarked;
