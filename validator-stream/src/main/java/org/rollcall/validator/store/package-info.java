/** A task's state, as keys and values in the topology's stores. */
@NullMarked
package org.rollcall.validator.store;

import org.jspecify.annotations.NullMarked;
