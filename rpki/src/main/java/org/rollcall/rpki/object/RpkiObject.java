package org.rollcall.rpki.object;

import java.util.List;
import java.util.OptionalLong;

/** What a file turned out to be, with the flaws that it has on its own. */
public sealed interface RpkiObject {
    List<Flaw> flaws();

    record CertificateFile(ResourceCertificate certificate, List<Flaw> flaws) implements RpkiObject {}

    record CrlFile(Crl crl, List<Flaw> flaws) implements RpkiObject {}

    /** An RFC 6488 signed object. */
    record Signed(ResourceCertificate ee, OptionalLong signingTime, Payload payload, List<Flaw> flaws)
            implements RpkiObject {}

    /** A type that gets presence and hash checks only, or bytes that could not be read. */
    record Opaque(List<Flaw> flaws) implements RpkiObject {}
}
