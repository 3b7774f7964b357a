/** The tree of CAs that {@code rpki.status} describes, as its readers hold it in memory. */
@NullMarked
package org.rollcall.schemas.view;

import org.jspecify.annotations.NullMarked;
