/** What draft-ietf-sidr-rpki-manifests-07 has that RFC 6486 dropped. */
@NullMarked
package org.rollcall.rpki.draft07;

import org.jspecify.annotations.NullMarked;
