package org.rollcall.issuer.ca;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Path;
import java.security.KeyPair;
import java.security.SecureRandom;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.bouncycastle.cert.X509CertificateHolder;
import org.rollcall.issuer.Keys;
import org.rollcall.issuer.Refusal;
import org.rollcall.issuer.Signer;
import org.rollcall.rpki.Policy;
import org.rollcall.rpki.Uris;
import org.rollcall.rpki.object.Flaw;
import org.rollcall.rpki.object.Manifest;
import org.rollcall.rpki.object.ObjectParser;
import org.rollcall.rpki.object.ResourceCertificate;
import org.rollcall.rpki.object.RpkiObject;

/** A certificate that has a publication point, with its private key. */
public record Credentials(Path file, byte[] der, ResourceCertificate certificate, KeyPair key) {

    public static Credentials load(Path certificateFile, Path keyFile, Supplier<char[]> password, Policy policy)
            throws IOException {
        byte[] der = KeyFiles.certificate(certificateFile, password);
        ResourceCertificate certificate = certificate(certificateFile, der, policy);
        KeyPair key = KeyFiles.key(keyFile, password);
        if (!Keys.id(key).equals(certificate.keyId())) {
            throw new Refusal(keyFile + ": wrong key; it is " + Keys.id(key) + ", and " + certificateFile + " is for "
                    + certificate.keyId());
        }
        return new Credentials(certificateFile, der, certificate, key);
    }

    public static ResourceCertificate certificate(Path file, byte[] der, Policy policy) {
        RpkiObject object = ObjectParser.parse(".cer", der);
        List<Flaw> fatal = Flaw.fatal(object.flaws(), policy);
        if (object instanceof RpkiObject.CertificateFile found
                && fatal.isEmpty()
                && found.certificate().hasPublicationPoint()) {
            return found.certificate();
        }
        throw new Refusal(file + ": not an RPKI CA certificate" + (fatal.isEmpty() ? "" : ": " + fatal.get(0)));
    }

    public String point() {
        return certificate.access().repository();
    }

    public String manifestUri() {
        return certificate.access().manifests().get(0);
    }

    public boolean isMultiUse() {
        return certificate.role() == ResourceCertificate.Role.MULTI_USE_EE;
    }

    void requireValidAt(long time) {
        if (time < certificate.notBefore() || time > certificate.notAfter()) {
            throw new Refusal(file + ": valid from " + Instant.ofEpochSecond(certificate.notBefore()) + " to "
                    + Instant.ofEpochSecond(certificate.notAfter()) + ", so not at " + Instant.ofEpochSecond(time));
        }
    }

    /**
     * A certificate says neither where it is itself published nor what its CRL is called. So each comes from the
     * operator, else from what the CA has issued before, else from the usual layout, with a warning.
     */
    Signer signer(Locations given, Optional<ResourceCertificate.Access> earlier, Consumer<String> warn) {
        String certificateUri = given.certificate()
                .or(() -> earlier.map(ResourceCertificate.Access::issuer))
                .orElseGet(() -> {
                    String above = certificate.access().crl().isEmpty()
                            ? point().substring(0, point().length() - 1)
                            : certificate.access().crl();
                    String directory = Uris.directory(above).length()
                                            < Uris.module(point()).length()
                                    && certificate.access().crl().isEmpty()
                            ? point()
                            : Uris.directory(above);
                    String guess = directory
                            + file.getFileName()
                                    .toString()
                                    .replaceFirst("\\.[^.]*$", "")
                                    .replaceAll("[^A-Za-z0-9_-]", "_")
                            + ".cer";
                    warn.accept(
                            "assuming that the CA certificate is published at " + guess + "; --ca-uri says otherwise");
                    return guess;
                });
        String crlUri = given.crl()
                .or(() -> earlier.map(ResourceCertificate.Access::crl))
                .map(Uris::fileName)
                .orElse(Uris.fileName(manifestUri()).replaceFirst("\\.[^.]*$", "") + ".crl");
        if (Uris.normalise(certificateUri, Uris.RSYNC).isEmpty()
                || !Manifest.isLegalName(crlUri)
                || !crlUri.endsWith(".crl")) {
            throw new Refusal("wanted an rsync URI for the CA certificate and a legal .crl name; got " + certificateUri
                    + " and " + crlUri);
        }
        return new Signer(
                key,
                certificate.keyId(),
                new X509CertificateHolder(org.bouncycastle.asn1.x509.Certificate.getInstance(der)).getSubject(),
                certificateUri,
                point() + crlUri);
    }

    /** What the operator says of the CA certificate's URI, and of the CRL's URI or name. */
    public record Locations(Optional<String> certificate, Optional<String> crl) {
        public static final Locations UNKNOWN = new Locations(Optional.empty(), Optional.empty());
    }

    /** Random, so that it cannot meet a serial number that other software gave out under this key. */
    static BigInteger newSerial() {
        return new BigInteger(150, new SecureRandom()).setBit(150);
    }
}
