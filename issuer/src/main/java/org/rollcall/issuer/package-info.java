/**
 * Builds and signs RPKI objects. A {@code Signer} is a CA's key. It starts a {@code CertificateBuilder} for each
 * certificate, and an {@code EContent} is wrapped with such a certificate into a signed object. {@code ca} has a real
 * CA's commands, and {@code lab} makes test trees.
 */
@NullMarked
package org.rollcall.issuer;

import org.jspecify.annotations.NullMarked;
