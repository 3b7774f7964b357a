/**
 * Reads RPKI objects and checks all that can be checked without their issuer. {@code ObjectParser} gives an
 * {@code RpkiObject}. A breach is a {@code Flaw} on it, whose {@code Reason} has the RFC's section and a weight under
 * each policy. Beneath the parsers, {@code Framing} walks the bytes within the limits, and an {@code Asn1} cursor
 * gives each {@code Element} of a SEQUENCE in turn.
 */
@NullMarked
package org.rollcall.rpki.object;

import org.jspecify.annotations.NullMarked;
