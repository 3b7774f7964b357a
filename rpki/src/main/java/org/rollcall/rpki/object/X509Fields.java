package org.rollcall.rpki.object;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.ASN1PrintableString;
import org.jspecify.annotations.Nullable;
import org.rollcall.rpki.Hash;
import org.rollcall.rpki.KeyId;

/** The fields that certificates and CRLs share. */
final class X509Fields {
    private static final ASN1ObjectIdentifier COMMON_NAME = new ASN1ObjectIdentifier("2.5.4.3");
    private static final ASN1ObjectIdentifier SERIAL_NUMBER = new ASN1ObjectIdentifier("2.5.4.5");
    private static final int KEY_ID_LENGTH = 20;
    private static final int MAX_NAME = 255;

    private X509Fields() {}

    /** The outer SEQUENCE of a certificate or CRL. */
    record Envelope(Element toBeSigned, Element algorithm, SignedDigest signed) {}

    /** @param asWritten the signed part's bytes in the file, which differ from its DER if it is BER */
    static Envelope envelope(Element value, Supplier<byte[]> asWritten, String name, Flaws flaws) {
        Asn1 outer = Asn1.fields(value, name);
        Element toBeSigned = outer.next(Tag.SEQUENCE, "the signed part");
        return flaws.part(
                () -> signature(outer, toBeSigned, asWritten.get(), flaws),
                new Envelope(toBeSigned, Element.NULL, new SignedDigest(Hash.NONE, BigInteger.ZERO)));
    }

    private static Envelope signature(Asn1 outer, Element toBeSigned, byte[] asWritten, Flaws flaws) {
        Element algorithm = signatureAlgorithm(outer, flaws);
        Element signature = outer.next(Tag.BIT_STRING, "signatureValue");
        outer.end();
        return new Envelope(toBeSigned, algorithm, SignedDigest.of(asWritten, signature.wholeOctets("signatureValue")));
    }

    /** The copy of the algorithm inside the signed part (RFC 5280 §4.1.1.2, §5.1.1.2). */
    static void innerAlgorithm(Asn1 parent, Envelope envelope, Flaws flaws) {
        flaws.require(
                signatureAlgorithm(parent, flaws).equals(envelope.algorithm),
                Reason.ALGORITHM_MISMATCH,
                "one signature algorithm inside and outside the signed part",
                "two that differ");
    }

    private static Element signatureAlgorithm(Asn1 parent, Flaws flaws) {
        Element identifier = parent.any("signature algorithm");
        Asn1 fields = Asn1.fields(identifier, "signature algorithm");
        ASN1ObjectIdentifier algorithm = fields.oid("algorithm");
        flaws.require(
                Oids.SHA256_WITH_RSA.equals(algorithm),
                Reason.SIGNATURE_ALGORITHM,
                "sha256WithRSAEncryption",
                algorithm);
        flaws.require(fields.hasNext(), Reason.ALGORITHM_PARAMETERS, "NULL parameters", "none");
        flaws.part(() -> noParameters(fields));
        return identifier;
    }

    /** An AlgorithmIdentifier whose parameters are absent or NULL. */
    static ASN1ObjectIdentifier algorithm(Element value) {
        Asn1 fields = Asn1.fields(value, "AlgorithmIdentifier");
        ASN1ObjectIdentifier algorithm = fields.oid("algorithm");
        noParameters(fields);
        return algorithm;
    }

    private static void noParameters(Asn1 fields) {
        if (fields.hasNext()) {
            fields.next(Tag.NULL, "algorithm parameters");
        }
        fields.end();
    }

    /** RFC 6487 §4.4: one CommonName and at most one serialNumber, each a PrintableString. */
    static String name(Asn1 parent, String field, Flaws flaws) {
        List<String> common = new ArrayList<>(1);
        List<String> serial = new ArrayList<>(0);
        for (Asn1 sets = parent.sequence(field); sets.hasNext(); ) {
            Asn1 pairs = Asn1.members(sets.next(Tag.SET, "RelativeDistinguishedName"), field);
            while (pairs.hasNext()) {
                Asn1 pair = pairs.sequence("AttributeTypeAndValue");
                ASN1ObjectIdentifier type = pair.oid("type");
                Element value = pair.any("value");
                String text = value.text("value");
                pair.end();
                if (value.is(Tag.UTF8_STRING)) {
                    flaws.add(Reason.NAME_UTF8, "PrintableString", "UTF8String");
                } else {
                    flaws.require(
                            value.is(Tag.PRINTABLE_STRING), Reason.NAME, "PrintableString", "another string type");
                    flaws.require(
                            ASN1PrintableString.isPrintableString(text),
                            Reason.NAME_CHARACTERS,
                            "only the characters of a PrintableString",
                            text);
                }
                if (COMMON_NAME.equals(type)) {
                    common.add(text);
                } else if (flaws.require(SERIAL_NUMBER.equals(type), Reason.NAME, "CommonName or serialNumber", type)) {
                    serial.add(text);
                }
            }
        }
        if (common.size() != 1 || serial.size() > 1) {
            flaws.add(
                    Reason.NAME,
                    "one CommonName and at most one serialNumber",
                    common.size() + " and " + serial.size());
        }
        return bounded(
                (common.isEmpty() ? "" : common.get(0)) + (serial.isEmpty() ? "" : "+serialNumber=" + serial.get(0)));
    }

    /** Krill has used a whole public key as a name. Its start and a digest compare as the whole would, case aside. */
    private static String bounded(String name) {
        if (name.length() <= MAX_NAME) {
            return name;
        }
        // One longer than any name that is kept whole, so that no short name can pose as this one.
        String digest = "…" + Hash.of(name.toLowerCase(Locale.ROOT).getBytes(UTF_8));
        return name.substring(0, MAX_NAME + 1 - digest.length()) + digest;
    }

    /** RFC 5280 §4.1.2.2: positive, and at most 20 octets. */
    static boolean isSerial(BigInteger number) {
        return number.signum() > 0 && number.bitLength() < 160;
    }

    static KeyId authorityKeyId(@Nullable Element extension, Flaws flaws) {
        if (extension == null) {
            return KeyId.NONE;
        }
        Asn1 fields = Asn1.fields(extension, "AuthorityKeyIdentifier");
        Element tagged = fields.optional(0);
        byte[] id = tagged == null ? new byte[0] : tagged.octets();
        flaws.require(
                !fields.hasNext(),
                Reason.AUTHORITY_KEY_IDENTIFIER,
                "a key identifier alone",
                "an issuer or serial number");
        return keyId(id, Reason.AUTHORITY_KEY_IDENTIFIER, flaws);
    }

    static KeyId keyId(byte[] id, Reason reason, Flaws flaws) {
        return flaws.require(id.length == KEY_ID_LENGTH, reason, "a key identifier of 20 octets", id.length)
                ? KeyId.fromBytes(id)
                : KeyId.NONE;
    }
}
