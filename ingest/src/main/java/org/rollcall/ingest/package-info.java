/** Turns sources into records of {@code rpki.objects}. It trusts and judges nothing. */
@NullMarked
package org.rollcall.ingest;

import org.jspecify.annotations.NullMarked;
