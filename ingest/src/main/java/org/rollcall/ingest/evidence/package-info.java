/**
 * Cuts the signed bytes behind one alert out of a log. A {@code Collector} follows the alert's point and the CAs above
 * it, and {@code EvidenceArchive} writes their last states as a history that {@code replay} reads.
 */
@NullMarked
package org.rollcall.ingest.evidence;

import org.jspecify.annotations.NullMarked;
