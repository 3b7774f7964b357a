/** What commands print and write. */
@NullMarked
package org.rollcall.cli.output;

import org.jspecify.annotations.NullMarked;
