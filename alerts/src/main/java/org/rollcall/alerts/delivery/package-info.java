/** Decides which events each sink hears of, and when: routes, silences, damping, grouping and retries. */
@NullMarked
package org.rollcall.alerts.delivery;

import org.jspecify.annotations.NullMarked;
