package org.rollcall.issuer.ca;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.time.Duration;
import java.util.Set;
import org.rollcall.issuer.Der;
import org.rollcall.issuer.Keys;
import org.rollcall.issuer.Refusal;
import org.rollcall.issuer.Signer;
import org.rollcall.rpki.object.ObjectParser;
import org.rollcall.rpki.object.Oids;
import org.rollcall.rpki.object.ResourceCertificate;
import org.rollcall.rpki.object.RpkiObject;
import org.rollcall.rpki.resource.Resources;

/** The EE certificate and key that sign a manifest (RFC 6486 §3). */
record ManifestEe(KeyPair key, byte[] der, BigInteger serial, long notAfter) {
    private static final long LIFETIME = Duration.ofDays(365).toSeconds();

    /** A sequential-use certificate, kept with its key in one PEM file. It is replaced only if it does not cover this manifest (§5.1). */
    static ManifestEe open(
            Path file, Signer signer, String manifestUri, long thisUpdate, long nextUpdate, Set<BigInteger> revoked)
            throws IOException {
        if (Files.exists(file)) {
            KeyPair key = KeyFiles.key(file, () -> new char[0]);
            byte[] der = KeyFiles.certificate(file, () -> new char[0]);
            if (ObjectParser.parse(".cer", der) instanceof RpkiObject.CertificateFile found) {
                ResourceCertificate ee = found.certificate();
                if (!ee.issuerKeyId().equals(signer.keyId())
                        || !ee.keyId().equals(Keys.id(key))
                        || ee.keyId().equals(signer.keyId())) {
                    throw new Refusal(file + ": not an EE certificate of this CA, with its key");
                }
                boolean samePlace = new String(der, ISO_8859_1).contains(manifestUri);
                if (samePlace
                        && ee.notBefore() <= thisUpdate
                        && ee.notAfter() >= nextUpdate
                        && !revoked.contains(ee.serial())) {
                    return new ManifestEe(key, der, ee.serial(), ee.notAfter());
                }
            }
        }
        ManifestEe issued = issue(signer, manifestUri, thisUpdate, Math.max(nextUpdate, thisUpdate + LIFETIME));
        Durable.write(
                file,
                (KeyFiles.pem("CERTIFICATE", issued.der)
                                + KeyFiles.pem(
                                        "PRIVATE KEY", issued.key.getPrivate().getEncoded()))
                        .getBytes(US_ASCII),
                true);
        return issued;
    }

    /** A new key and certificate, held in memory alone. Used once, this is RFC 9286's one-time-use certificate. */
    static ManifestEe issue(Signer signer, String manifestUri, long notBefore, long notAfter) {
        KeyPair key = Keys.fresh();
        BigInteger serial = Credentials.newSerial();
        return new ManifestEe(
                key,
                Der.bytes(signer.certify(key, serial, notBefore, notAfter, Resources.INHERIT)
                        .access(Oids.SIGNED_OBJECT, manifestUri)
                        .build()),
                serial,
                notAfter);
    }
}
