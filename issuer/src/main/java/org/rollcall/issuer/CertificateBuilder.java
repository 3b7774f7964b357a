package org.rollcall.issuer;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.bouncycastle.asn1.ASN1Integer;
import org.bouncycastle.asn1.ASN1Object;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.ASN1Sequence;
import org.bouncycastle.asn1.DEROctetString;
import org.bouncycastle.asn1.DERTaggedObject;
import org.bouncycastle.asn1.x509.AccessDescription;
import org.bouncycastle.asn1.x509.AuthorityKeyIdentifier;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.DistributionPoint;
import org.bouncycastle.asn1.x509.DistributionPointName;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.KeyUsage;
import org.bouncycastle.asn1.x509.SubjectPublicKeyInfo;
import org.jspecify.annotations.Nullable;
import org.rollcall.rpki.KeyId;
import org.rollcall.rpki.object.Oids;
import org.rollcall.rpki.resource.Resources;

/** Builds a certificate in the profile of RFC 6487 §4. */
public final class CertificateBuilder {
    private final Signer signer;
    private final SubjectPublicKeyInfo key;
    private final KeyId keyId;
    private final BigInteger serial;
    private final long notBefore;
    private final long notAfter;
    private final Map<ASN1ObjectIdentifier, Extension> extensions = new LinkedHashMap<>();
    private final List<AccessDescription> sia = new ArrayList<>();

    /** An EE certificate, until {@link #ca} says otherwise. Its subject is its key identifier. */
    public CertificateBuilder(
            Signer signer,
            SubjectPublicKeyInfo key,
            BigInteger serial,
            long notBefore,
            long notAfter,
            Resources resources) {
        this.signer = signer;
        this.key = key;
        this.keyId = KeyId.ofKey(key.getPublicKeyData().getBytes());
        this.serial = serial;
        this.notBefore = notBefore;
        this.notAfter = notAfter;
        extension(Extension.subjectKeyIdentifier, false, new DEROctetString(keyId.bytes()));
        extension(Extension.keyUsage, true, new KeyUsage(KeyUsage.digitalSignature));
        extension(Extension.certificatePolicies, true, Der.sequence(Der.sequence(Oids.RPKI_POLICY)));
        extension(Oids.IP_RESOURCES, true, Der.addresses(resources));
        extension(Oids.AS_RESOURCES, true, Der.asNumbers(resources));
        if (!keyId.equals(signer.keyId())) {
            extension(
                    Extension.authorityKeyIdentifier,
                    false,
                    new AuthorityKeyIdentifier(signer.keyId().bytes()));
            extension(
                    Extension.cRLDistributionPoints,
                    false,
                    Der.sequence(new DistributionPoint(
                            new DistributionPointName(new GeneralNames(uri(signer.crlUri()))), null, null)));
            extension(
                    Extension.authorityInfoAccess,
                    false,
                    Der.sequence(new AccessDescription(Oids.CA_ISSUERS, uri(signer.certificateUri()))));
        }
    }

    /** @param notification empty for a CA with rsync alone */
    public CertificateBuilder ca(String repository, String manifest, String notification) {
        extension(Extension.basicConstraints, true, new BasicConstraints(true));
        extension(Extension.keyUsage, true, new KeyUsage(KeyUsage.keyCertSign | KeyUsage.cRLSign));
        access(Oids.CA_REPOSITORY, repository).access(Oids.RPKI_MANIFEST, manifest);
        return notification.isEmpty() ? this : access(Oids.RPKI_NOTIFY, notification);
    }

    public CertificateBuilder access(ASN1ObjectIdentifier method, String location) {
        sia.add(new AccessDescription(method, uri(location)));
        return extension(Extension.subjectInfoAccess, false, Der.sequence(sia.stream()));
    }

    /** A null value removes the extension. */
    public CertificateBuilder extension(ASN1ObjectIdentifier id, boolean critical, @Nullable ASN1Object value) {
        extensions.compute(id, (same, old) -> value == null ? null : new Extension(id, critical, Der.bytes(value)));
        return this;
    }

    public ASN1Sequence build() {
        return Der.signed(
                Der.sequence(
                        new DERTaggedObject(true, 0, new ASN1Integer(2)),
                        new ASN1Integer(serial),
                        Der.SHA256_WITH_RSA,
                        signer.name(),
                        Der.sequence(Der.time(notBefore), Der.time(notAfter)),
                        Der.name(keyId.hex()),
                        key,
                        new DERTaggedObject(true, 3, Der.sequence(extensions.values().stream()))),
                signer.key());
    }

    private static GeneralName uri(String uri) {
        return new GeneralName(GeneralName.uniformResourceIdentifier, uri);
    }
}
