/** The transports, HTTPS and rsync, with the limits that hold against a hostile server. */
@NullMarked
package org.rollcall.ingest.fetch;

import org.jspecify.annotations.NullMarked;
