/**
 * Generated trees, served on loopback. A {@code Stage} shows one over RRDP and can spoil and repair it; the
 * {@code Demo} is a script of such changes.
 */
@NullMarked
package org.rollcall.cli.lab;

import org.jspecify.annotations.NullMarked;
