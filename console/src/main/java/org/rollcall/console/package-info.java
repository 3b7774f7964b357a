/** The HTTP side: health, metrics, access control, and the view of the topics that the API and the pages share. */
@NullMarked
package org.rollcall.console;

import org.jspecify.annotations.NullMarked;
