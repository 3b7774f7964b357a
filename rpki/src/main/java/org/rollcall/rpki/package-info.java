/** Names, limits and policies that objects and rules share. Nothing in this module reads a clock, a file or the network. */
@NullMarked
package org.rollcall.rpki;

import org.jspecify.annotations.NullMarked;
