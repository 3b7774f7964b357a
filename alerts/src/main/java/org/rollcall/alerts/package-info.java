/** Turns findings into worded alerts, with their lifecycle and impact. */
@NullMarked
package org.rollcall.alerts;

import org.jspecify.annotations.NullMarked;
