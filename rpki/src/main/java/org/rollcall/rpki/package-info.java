/**
 * What objects and rules share. A {@code Tal} starts a tree, {@code Uris} names its points, a {@code KeyId} its CAs and
 * a {@code Hash} its files. The {@code Policy} says which edition of the rules applies. {@code Limits} bounds one
 * object, and {@code Budgets} a point or a subtree. Nothing in this module reads a clock, a file or the network.
 */
@NullMarked
package org.rollcall.rpki;

import org.jspecify.annotations.NullMarked;
