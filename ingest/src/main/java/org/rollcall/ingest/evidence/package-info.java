/** Cuts the signed bytes behind one alert out of a log. */
@NullMarked
package org.rollcall.ingest.evidence;

import org.jspecify.annotations.NullMarked;
