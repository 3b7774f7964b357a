/** Where notifications go, each in its own format and within its own limits. */
@NullMarked
package org.rollcall.alerts.sink;

import org.jspecify.annotations.NullMarked;
