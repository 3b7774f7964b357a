package org.rollcall.rpki.state;

import java.math.BigInteger;
import org.jspecify.annotations.Nullable;
import org.rollcall.rpki.KeyId;
import org.rollcall.rpki.Uris;
import org.rollcall.rpki.object.ResourceCertificate;
import org.rollcall.rpki.object.SignedDigest;
import org.rollcall.rpki.resource.Resources;

/**
 * What a certificate or CRL says of its issuer. For a CRL, the two times are thisUpdate and nextUpdate.
 *
 * @param crl the file name in the CRL distribution point
 * @param unverified the issuer's signature, until its key has been seen
 */
public record Issuance(
        KeyId issuer,
        String issuerName,
        BigInteger serial,
        long notBefore,
        long notAfter,
        Resources resources,
        String crl,
        @Nullable SignedDigest unverified) {

    /** Threads share it without a lock; a lost entry is only interned again. */
    private static final @Nullable String[] LATELY = new String[256];

    /** All of a CA's files repeat these, and a large point is held in memory. */
    public Issuance {
        issuer = new KeyId(shared(issuer.hex()));
        issuerName = shared(issuerName);
        crl = shared(crl);
    }

    /** Interning is a call into the JVM, and a CA's files come one after another. */
    private static String shared(String text) {
        int slot = text.hashCode() & (LATELY.length - 1);
        String known = LATELY[slot];
        if (known == null || !known.equals(text)) {
            known = text.intern();
            LATELY[slot] = known;
        }
        return known;
    }

    public static Issuance of(ResourceCertificate c) {
        return new Issuance(
                c.issuerKeyId(),
                c.issuerName(),
                c.serial(),
                c.notBefore(),
                c.notAfter(),
                c.resources(),
                Uris.fileName(c.access().crl()),
                c.role() == ResourceCertificate.Role.TRUST_ANCHOR ? null : c.signed());
    }

    Issuance settled() {
        return new Issuance(issuer, issuerName, serial, notBefore, notAfter, resources, crl, null);
    }

    /**
     * Draft-07 §3: at a multi-use EE's point, the EE's key signs the manifest and every object, so the EE stands where a CA
     * otherwise does. The wrapper's signature has proved that key already, and the CA's point vouches for the certificate.
     */
    public static Issuance selfIssued(ResourceCertificate ee) {
        return new Issuance(
                ee.keyId(), ee.subjectName(), ee.serial(), ee.notBefore(), ee.notAfter(), ee.resources(), "", null);
    }
}
