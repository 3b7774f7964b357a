/** Follows the repositories that validated certificates name, for as long as they name them. */
@NullMarked
package org.rollcall.ingest.live;

import org.jspecify.annotations.NullMarked;
