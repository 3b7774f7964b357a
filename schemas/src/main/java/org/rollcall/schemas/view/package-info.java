/**
 * The tree of CAs that {@code rpki.status} describes. A {@code StatusView} takes that topic's records, and holds the
 * alerts and a {@code CaTree} of each {@code Ca} with its {@code Vrp}s.
 */
@NullMarked
package org.rollcall.schemas.view;

import org.jspecify.annotations.NullMarked;
