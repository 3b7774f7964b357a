/** Builds and signs RPKI objects. */
@NullMarked
package org.rollcall.issuer;

import org.jspecify.annotations.NullMarked;
