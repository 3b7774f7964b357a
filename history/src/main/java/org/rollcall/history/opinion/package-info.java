/**
 * What a validator holds, as an {@code Opinion}. {@code Opinions} reads one from a CCR, JSON or CSV, and
 * {@code OwnOpinion} makes ours. A {@code Difference} is one way in which two differ, and the {@code Explainer} says
 * why. {@code CcrWriter} and {@code JsonExport} write ours in rpki-client's formats.
 */
@NullMarked
package org.rollcall.history.opinion;

import org.jspecify.annotations.NullMarked;
