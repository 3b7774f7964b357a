/** Reads RPKI objects and checks all that can be checked without their issuer. A breach is a {@code Flaw}, never an exception. */
@NullMarked
package org.rollcall.rpki.object;

import org.jspecify.annotations.NullMarked;
