/**
 * What draft-ietf-sidr-rpki-manifests-07 has that RFC 6486 dropped. {@code Draft07} reads an object with the draft's
 * tolerances, and {@code CertificateRequest} holds a PKCS#10 request to the draft.
 */
@NullMarked
package org.rollcall.rpki.draft07;

import org.jspecify.annotations.NullMarked;
