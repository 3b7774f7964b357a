package org.rollcall.issuer;

import java.math.BigInteger;
import java.security.KeyPair;
import java.util.SortedMap;
import org.bouncycastle.asn1.ASN1Integer;
import org.bouncycastle.asn1.DERSequence;
import org.bouncycastle.asn1.DERTaggedObject;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.AuthorityKeyIdentifier;
import org.bouncycastle.asn1.x509.Extension;
import org.rollcall.rpki.KeyId;
import org.rollcall.rpki.resource.Resources;

/** A CA's key, with the names that its products must carry. */
public record Signer(KeyPair key, KeyId keyId, X500Name name, String certificateUri, String crlUri) {

    /** @param revoked revocation dates by serial number */
    public byte[] crl(BigInteger number, long thisUpdate, long nextUpdate, SortedMap<BigInteger, Long> revoked) {
        DERSequence entries = Der.sequence(revoked.entrySet().stream()
                .map(entry -> Der.sequence(new ASN1Integer(entry.getKey()), Der.time(entry.getValue()))));
        DERSequence extensions = Der.sequence(
                new Extension(
                        Extension.authorityKeyIdentifier, false, Der.bytes(new AuthorityKeyIdentifier(keyId.bytes()))),
                new Extension(Extension.cRLNumber, false, Der.bytes(new ASN1Integer(number))));
        return Der.bytes(Der.signed(
                Der.sequence(
                        new ASN1Integer(1),
                        Der.SHA256_WITH_RSA,
                        name,
                        Der.time(thisUpdate),
                        Der.time(nextUpdate),
                        revoked.isEmpty() ? null : entries,
                        new DERTaggedObject(true, 0, extensions)),
                key));
    }

    public CertificateBuilder certify(
            KeyPair subject, BigInteger serial, long notBefore, long notAfter, Resources resources) {
        return new CertificateBuilder(this, Keys.info(subject), serial, notBefore, notAfter, resources);
    }
}
