/** The one judge. {@code Judge} takes a publication point's state, an input and an instant, and returns new state, a report for each CA, and messages for the children's points. */
@NullMarked
package org.rollcall.rpki.judge;

import org.jspecify.annotations.NullMarked;
