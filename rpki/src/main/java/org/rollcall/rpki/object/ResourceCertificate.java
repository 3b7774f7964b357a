package org.rollcall.rpki.object;

import java.math.BigInteger;
import java.util.List;
import org.rollcall.rpki.KeyId;
import org.rollcall.rpki.resource.Resources;

/** A certificate in the profile of RFC 6487. Times are seconds since 1970. */
public record ResourceCertificate(
        Role role,
        BigInteger serial,
        String issuerName,
        String subjectName,
        long notBefore,
        long notAfter,
        KeyId keyId,
        KeyId issuerKeyId,
        BigInteger modulus,
        Resources resources,
        Access access,
        SignedDigest signed) {

    public enum Role {
        TRUST_ANCHOR,
        CA,
        EE,
        MULTI_USE_EE,
        ROUTER
    }

    /**
     * The normalised URIs that a certificate names; one that is absent is empty.
     *
     * @param repository the subject's publication point, ending in a slash
     * @param notification the RRDP notification file (RFC 8182 §3.2)
     */
    public record Access(
            String crl,
            String issuer,
            String repository,
            List<String> manifests,
            String notification,
            List<String> signedObjects) {}

    public boolean hasPublicationPoint() {
        return !access.repository.isEmpty() && !access.manifests.isEmpty();
    }
}
