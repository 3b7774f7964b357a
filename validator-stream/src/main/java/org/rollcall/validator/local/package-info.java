/** The same judge with no broker, for {@code check} and {@code replay}. */
@NullMarked
package org.rollcall.validator.local;

import org.jspecify.annotations.NullMarked;
