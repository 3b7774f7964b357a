/**
 * A CA operator's commands. {@code KeyFiles} reads the CA's {@code Credentials}, and {@code CaState} remembers the
 * numbers that it has given out. {@code ManifestIssuer} lists the {@code PublishedFiles} and signs with a
 * {@code ManifestEe}; {@code ChecklistSigner} signs a checklist. Each file is written through {@code Durable}.
 */
@NullMarked
package org.rollcall.issuer.ca;

import org.jspecify.annotations.NullMarked;
