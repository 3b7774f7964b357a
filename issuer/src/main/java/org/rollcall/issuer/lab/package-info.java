/** Generated trees, the faults that spoil them, and an RRDP server for them. Their keys are for tests only. */
@NullMarked
package org.rollcall.issuer.lab;

import org.jspecify.annotations.NullMarked;
