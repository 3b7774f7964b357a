package org.rollcall.rpki.object;

import java.math.BigInteger;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.ASN1Sequence;
import org.bouncycastle.asn1.x509.SubjectPublicKeyInfo;
import org.bouncycastle.crypto.ec.CustomNamedCurves;

/** The two kinds of public key: RSA (RFC 7935 §3), and P-256 for routers (RFC 8608 §3.1). */
public final class PublicKeys {
    private static final ASN1ObjectIdentifier EC_PUBLIC_KEY = new ASN1ObjectIdentifier("1.2.840.10045.2.1");
    private static final ASN1ObjectIdentifier P256 = new ASN1ObjectIdentifier("1.2.840.10045.3.1.7");

    private PublicKeys() {}

    static byte[] subjectPublicKey(Asn1 keyInfo) {
        return keyInfo.next(Tag.BIT_STRING, "subjectPublicKey").wholeOctets("subjectPublicKey");
    }

    static BigInteger modulus(Element algorithm, byte[] key, Flaws flaws) {
        ASN1ObjectIdentifier id = Asn1.fields(algorithm, "algorithm").oid("algorithm");
        if (!flaws.require(Oids.RSA.equals(id), Reason.PUBLIC_KEY, "rsaEncryption", id)) {
            return BigInteger.ZERO;
        }
        X509Fields.algorithm(algorithm);
        flaws.require(algorithm.size() > 1, Reason.KEY_PARAMETERS, "NULL parameters for the public key", "none");
        Asn1 fields = Asn1.fields(Asn1.parse(key, flaws), "RSAPublicKey");
        BigInteger modulus = fields.integer("modulus");
        BigInteger exponent = fields.integer("publicExponent");
        fields.end();
        boolean usable = flaws.require(
                        modulus.signum() > 0 && modulus.bitLength() == RsaKey.BITS,
                        Reason.PUBLIC_KEY,
                        "a modulus of 2048 bits",
                        modulus.bitLength())
                && flaws.require(exponent.equals(RsaKey.EXPONENT), Reason.PUBLIC_KEY, "exponent 65537", exponent);
        return usable ? modulus : BigInteger.ZERO;
    }

    public static boolean isRouterKey(SubjectPublicKeyInfo key) {
        return key.getPublicKeyData().getPadBits() == 0
                && isRouterKey(
                        key.getAlgorithm().toASN1Primitive(),
                        key.getPublicKeyData().getOctets());
    }

    /** A router's key signs nothing that Rollcall verifies, so it is not kept. */
    static BigInteger router(Element algorithm, byte[] key, Flaws flaws) {
        flaws.require(
                isRouterKey(algorithm.tree(), key),
                Reason.ROUTER_CERTIFICATE,
                "an uncompressed point on P-256",
                "another key");
        return BigInteger.ZERO;
    }

    private static boolean isRouterKey(ASN1Encodable algorithm, byte[] key) {
        if (!(algorithm instanceof ASN1Sequence fields)
                || fields.size() != 2
                || !EC_PUBLIC_KEY.equals(fields.getObjectAt(0))
                || !P256.equals(fields.getObjectAt(1))
                || key.length == 0
                || key[0] != 4) {
            return false;
        }
        try {
            return CustomNamedCurves.getByOID(P256).getCurve().decodePoint(key).isValid();
        } catch (IllegalArgumentException offTheCurve) {
            return false;
        }
    }
}
