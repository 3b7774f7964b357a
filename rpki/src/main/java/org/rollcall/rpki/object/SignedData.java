package org.rollcall.rpki.object;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.OptionalLong;
import java.util.Set;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.jspecify.annotations.Nullable;
import org.rollcall.rpki.Hash;
import org.rollcall.rpki.KeyId;
import org.rollcall.rpki.object.CertificateParser.Place;

/** The CMS wrapper of a signed object (RFC 6488 §2 and §3, RFC 9589 §4), with its signature verified. */
record SignedData(ASN1ObjectIdentifier contentType, byte[] content, ResourceCertificate ee, OptionalLong signingTime) {
    private static final ASN1ObjectIdentifier SIGNED_DATA = new ASN1ObjectIdentifier("1.2.840.113549.1.7.2");
    private static final ASN1ObjectIdentifier CONTENT_TYPE = new ASN1ObjectIdentifier("1.2.840.113549.1.9.3");
    private static final ASN1ObjectIdentifier MESSAGE_DIGEST = new ASN1ObjectIdentifier("1.2.840.113549.1.9.4");
    private static final ASN1ObjectIdentifier SIGNING_TIME = new ASN1ObjectIdentifier("1.2.840.113549.1.9.5");
    private static final String SIGNED_DATA_OCTETS =
            new String(HexFormat.of().parseHex("2a864886f70d010702"), ISO_8859_1);
    private static final BigInteger VERSION = BigInteger.valueOf(3);
    /** By way of content, SignedData, certificates and the first of them. */
    private static final int[] EE_SIGNED_PART = {1, 0, 3, 0, 0};

    /** Whether the bytes begin as a signed object does, whatever follows. */
    static boolean starts(byte[] bytes) {
        return new String(bytes, 0, Math.min(bytes.length, 20), ISO_8859_1).contains(SIGNED_DATA_OCTETS);
    }

    static SignedData parse(Element value, byte[] bytes, Flaws flaws) {
        Asn1 info = Asn1.fields(value, "ContentInfo");
        ASN1ObjectIdentifier outerType = info.oid("contentType");
        flaws.require(SIGNED_DATA.equals(outerType), Reason.CMS_STRUCTURE, "signedData", outerType);
        Asn1 fields = Asn1.fields(info.explicit(0, "content"), "SignedData");
        info.end(flaws);
        BigInteger version = fields.integer("version");
        flaws.require(VERSION.equals(version), Reason.CMS_STRUCTURE, "version 3", version);
        flaws.part(() -> sha256(only(fields.next(Tag.SET, "digestAlgorithms"), "digest algorithm", flaws), flaws));

        Asn1 encapsulated = fields.sequence("encapContentInfo");
        ASN1ObjectIdentifier type = encapsulated.oid("eContentType");
        byte[] content = flaws.part(
                () -> encapsulated
                        .explicit(0, "eContent")
                        .as(Tag.OCTET_STRING, "eContent")
                        .octets(),
                new byte[0]);
        encapsulated.end(flaws);

        Element certificates = fields.optional(0);
        ResourceCertificate ee = flaws.part(() -> ee(certificates, bytes, type, flaws), Salvage.NO_CERTIFICATE);
        flaws.require(fields.optional(1) == null, Reason.CMS_STRUCTURE, "no CRL", "one");
        OptionalLong signingTime =
                flaws.part(() -> attributes(signer(fields, ee, flaws), type, content, flaws), OptionalLong.empty());
        return new SignedData(type, content, ee, signingTime);
    }

    private static ResourceCertificate ee(
            @Nullable Element certificates, byte[] bytes, ASN1ObjectIdentifier type, Flaws flaws) {
        if (certificates == null) {
            throw new Malformed(Reason.CMS_STRUCTURE, "one certificate", "none");
        }
        return CertificateParser.parse(
                only(certificates, "certificate", flaws),
                () -> Framing.element(bytes, EE_SIGNED_PART),
                Oids.CHECKLIST.equals(type) ? Place.CHECKLIST : Place.SIGNED_OBJECT,
                flaws);
    }

    static void sha256(Element identifier, Flaws flaws) {
        ASN1ObjectIdentifier algorithm = X509Fields.algorithm(identifier);
        flaws.require(Oids.SHA256.equals(algorithm), Reason.DIGEST_ALGORITHM, "SHA-256", algorithm);
    }

    private static Element only(Element set, String what, Flaws flaws) {
        if (set.size() != 1) {
            flaws.refuse(Reason.CMS_STRUCTURE, "one " + what, set.size());
        }
        return Asn1.members(set, "SignedData").any(what);
    }

    private static Asn1 signer(Asn1 signedData, ResourceCertificate ee, Flaws flaws) {
        Asn1 signer = Asn1.fields(only(signedData.next(Tag.SET, "signerInfos"), "SignerInfo", flaws), "SignerInfo");
        signedData.end();
        BigInteger version = signer.integer("version");
        flaws.require(VERSION.equals(version), Reason.CMS_SIGNER, "version 3", version);
        Element sid = signer.optional(0);
        if (sid == null) {
            throw new Malformed(Reason.CMS_SIGNER, "a subject key identifier as sid", "none");
        }
        KeyId signerId = X509Fields.keyId(sid.octets(), Reason.CMS_SIGNER, flaws);
        flaws.require(signerId.equals(ee.keyId()), Reason.CMS_SIGNER, ee.keyId().hex(), signerId);
        sha256(signer.any("digestAlgorithm"), flaws);
        Element tagged = signer.optional(0);
        if (tagged == null) {
            throw new Malformed(Reason.CMS_ATTRIBUTES, "signed attributes", "none");
        }
        Asn1 attributes = Asn1.members(tagged, "signedAttrs");
        // RFC 5652 §5.4: they are signed as a SET, not under their own tag.
        byte[] asSigned = tagged.encoded();
        asSigned[0] = (byte) Tag.SET.octet;
        ASN1ObjectIdentifier algorithm = X509Fields.algorithm(signer.any("signatureAlgorithm"));
        flaws.require(
                Oids.RSA.equals(algorithm) || Oids.SHA256_WITH_RSA.equals(algorithm),
                Reason.SIGNATURE_ALGORITHM,
                "rsaEncryption or sha256WithRSAEncryption",
                algorithm);
        byte[] signature = signer.octets("signature");
        flaws.require(signer.optional(1) == null, Reason.CMS_SIGNER, "no unsigned attributes", "some");
        signer.end();
        flaws.require(
                new RsaKey(ee.modulus()).verifies(asSigned, signature),
                Reason.CMS_SIGNATURE,
                "a signature by the EE certificate's key",
                "one that does not verify");
        return attributes;
    }

    private static OptionalLong attributes(
            Asn1 attributes, ASN1ObjectIdentifier contentType, byte[] content, Flaws flaws) {
        Set<ASN1ObjectIdentifier> seen = new HashSet<>();
        OptionalLong signingTime = OptionalLong.empty();
        while (attributes.hasNext()) {
            Asn1 attribute = attributes.sequence("Attribute");
            ASN1ObjectIdentifier type = attribute.oid("attrType");
            Element values = attribute.next(Tag.SET, "attrValues");
            attribute.end();
            if (!flaws.require(
                    seen.add(type) && values.size() == 1,
                    Reason.CMS_ATTRIBUTES,
                    "each attribute once, with one value",
                    type)) {
                continue;
            }
            Element value = values.explicit();
            if (CONTENT_TYPE.equals(type)) {
                flaws.require(
                        value.isOid(contentType),
                        Reason.CMS_ATTRIBUTES,
                        "content-type equal to eContentType",
                        "another");
            } else if (MESSAGE_DIGEST.equals(type)) {
                flaws.require(
                        Arrays.equals(
                                value.as(Tag.OCTET_STRING, "message-digest").octets(),
                                Hash.of(content).bytes()),
                        Reason.CMS_DIGEST,
                        "the SHA-256 of the content",
                        "another digest");
            } else if (SIGNING_TIME.equals(type)) {
                // RFC 9589 §5: nothing is decided on this time, so its choice of encoding is not held against it.
                signingTime =
                        OptionalLong.of(Asn1.members(values, "signing-time").time("signing-time", new Flaws()));
            } else {
                flaws.add(
                        Oids.BINARY_SIGNING_TIME.equals(type)
                                ? Reason.CMS_BINARY_SIGNING_TIME
                                : Reason.CMS_UNKNOWN_ATTRIBUTE,
                        "only content-type, message-digest and signing-time",
                        type);
            }
        }
        flaws.require(
                seen.contains(CONTENT_TYPE) && seen.contains(MESSAGE_DIGEST),
                Reason.CMS_ATTRIBUTES,
                "content-type and message-digest",
                "not both");
        flaws.require(seen.contains(SIGNING_TIME), Reason.CMS_NO_SIGNING_TIME, "a signing-time attribute", "none");
        return signingTime;
    }
}
