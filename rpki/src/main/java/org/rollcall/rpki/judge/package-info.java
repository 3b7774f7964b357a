/**
 * The one judge. {@code Judge} takes a publication point's state, an input and an instant, and returns new state, a
 * report for each CA, and messages for the children's points. For each CA at the point, a {@code CaJudge} has an
 * {@code Examination} choose and test the manifest against the key's {@code Succession}, validates its {@code Products}
 * through the {@code Issuer}, and decides which copy stays in use. {@code SharedDirectory} then accounts for the files
 * that no CA lists.
 */
@NullMarked
package org.rollcall.rpki.judge;

import org.jspecify.annotations.NullMarked;
