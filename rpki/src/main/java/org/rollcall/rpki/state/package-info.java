/**
 * What the judge takes, remembers and returns, as immutable records. A {@code PointState} and a {@code PointInput} go
 * in, and an {@code Outcome} comes out, with a {@code CaReport} for each CA. A file is kept as a {@code Summary}, and a
 * validated certificate travels as an {@code Authority}. Times are seconds since 1970.
 */
@NullMarked
package org.rollcall.rpki.state;

import org.jspecify.annotations.NullMarked;
