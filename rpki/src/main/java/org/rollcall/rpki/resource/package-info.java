/**
 * Internet number resources (RFC 3779). A certificate's {@code Resources} are one {@code ResourceSet} for each
 * {@code Family}, and a set is inherited or is a list of {@code Range}s. A ROA names an {@code IpPrefix}, which is one
 * kind of range.
 */
@NullMarked
package org.rollcall.rpki.resource;

import org.jspecify.annotations.NullMarked;
