/** Verifies RPKI Signed Checklists and the files that they cover (RFC 9323 §5 to §7). */
@NullMarked
package org.rollcall.rpki.checklist;

import org.jspecify.annotations.NullMarked;
