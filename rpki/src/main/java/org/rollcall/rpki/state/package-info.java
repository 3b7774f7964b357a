/** What the judge takes, remembers and returns: immutable records. Times are seconds since 1970. */
@NullMarked
package org.rollcall.rpki.state;

import org.jspecify.annotations.NullMarked;
