package org.rollcall.rpki.object;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Supplier;
import org.bouncycastle.asn1.ASN1BitString;
import org.bouncycastle.asn1.ASN1Boolean;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1Integer;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.ASN1OctetString;
import org.bouncycastle.asn1.ASN1Primitive;
import org.bouncycastle.asn1.ASN1Sequence;
import org.bouncycastle.asn1.ASN1TaggedObject;
import org.bouncycastle.asn1.DERNull;
import org.bouncycastle.asn1.DLSequence;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.KeyUsage;
import org.jspecify.annotations.Nullable;
import org.rollcall.rpki.KeyId;
import org.rollcall.rpki.object.ResourceCertificate.Role;
import org.rollcall.rpki.resource.Resources;

/** Reads a certificate and holds it to RFC 6487 §4, or to RFC 8209 if it is a router's. */
final class CertificateParser {
    /** Where the certificate was found, which decides the profile that applies. */
    enum Place {
        FILE,
        SIGNED_OBJECT,
        CHECKLIST
    }

    private static final AccessDescriptions NO_SIA = new AccessDescriptions(Map.of());

    private CertificateParser() {}

    static ResourceCertificate parse(ASN1Encodable value, Supplier<byte[]> signedBytes, Place place, Flaws flaws) {
        X509Fields.Envelope envelope = X509Fields.envelope(value, signedBytes, "Certificate", flaws);
        Asn1 fields = Asn1.fields(envelope.toBeSigned(), "TBSCertificate");
        version(fields, flaws);
        BigInteger serial = fields.integer("serialNumber");
        flaws.require(
                X509Fields.isSerial(serial), Reason.SERIAL_NUMBER, "a positive number of at most 20 octets", serial);
        X509Fields.innerAlgorithm(fields, envelope, flaws);
        String issuer = flaws.part(() -> X509Fields.name(fields, "issuer", flaws), "");
        Asn1 validity = fields.sequence("validity");
        long notBefore = validity.time("notBefore", flaws);
        long notAfter = validity.time("notAfter", flaws);
        validity.end(flaws);
        flaws.require(notBefore <= notAfter, Reason.VALIDITY, "notBefore before notAfter", "the reverse");
        Flaws subjectFlaws = new Flaws();
        String subject = flaws.part(() -> X509Fields.name(fields, "subject", subjectFlaws), "");
        Asn1 keyInfo =
                flaws.part(() -> fields.sequence("subjectPublicKeyInfo"), Asn1.fields(new DLSequence(), "nothing"));
        flaws.require(
                fields.optional(1) == null & fields.optional(2) == null,
                Reason.UNIQUE_ID,
                "no unique identifier",
                "one");
        ExtensionSet extensions = new ExtensionSet(fields.optional(3), flaws);
        fields.end(flaws);

        ASN1Encodable keyAlgorithm = flaws.<ASN1Encodable>part(() -> keyInfo.any("algorithm"), DERNull.INSTANCE);
        byte[] key = flaws.part(
                () -> keyInfo.next(ASN1BitString.class, "subjectPublicKey").getOctets(), new byte[0]);
        keyInfo.end(flaws);
        KeyId keyId = flaws.part(() -> subjectKeyId(key, extensions, flaws), KeyId.NONE);
        KeyId issuerKeyId = flaws.part(
                () -> X509Fields.authorityKeyId(extensions.take(Extension.authorityKeyIdentifier, false), flaws),
                KeyId.NONE);
        ASN1Primitive constraints = extensions.take(Extension.basicConstraints, true);
        ASN1Primitive purposes = extensions.take(Extension.extendedKeyUsage, false);
        AccessDescriptions sia = flaws.part(
                () -> AccessDescriptions.of(extensions.take(Extension.subjectInfoAccess, false), flaws), NO_SIA);

        Role role;
        if (place != Place.CHECKLIST && constraints == null && sia.has(Oids.SIGNED_OBJECT_REPOSITORY)) {
            role = Role.MULTI_USE_EE;
            flaws.add(
                    Reason.MULTI_USE_EE, "signedObject", "signedObjectRepository, which only --policy draft-07 reads");
        } else if (place != Place.FILE) {
            role = Role.EE;
        } else if (constraints == null && isRouter(purposes)) {
            role = Role.ROUTER;
        } else {
            boolean selfIssued = issuerKeyId.equals(KeyId.NONE) ? issuer.equals(subject) : issuerKeyId.equals(keyId);
            role = selfIssued ? Role.TRUST_ANCHOR : Role.CA;
        }
        for (Flaw flaw : subjectFlaws.list()) {
            // RFC 8209 §3.1.1 lets a router's name be a UTF8String.
            flaws.require(
                    role == Role.ROUTER && flaw.reason() == Reason.NAME_UTF8,
                    flaw.reason(),
                    flaw.wanted(),
                    flaw.seen());
        }
        flaws.require(
                role == Role.TRUST_ANCHOR || !issuerKeyId.equals(KeyId.NONE),
                Reason.AUTHORITY_KEY_IDENTIFIER,
                "one",
                "none");
        flaws.require(role == Role.ROUTER || purposes == null, Reason.EXTENDED_KEY_USAGE, "none", "one");
        usage(role == Role.CA || role == Role.TRUST_ANCHOR, constraints, extensions, flaws);
        flaws.part(() -> policies(extensions.take(Extension.certificatePolicies, true), flaws));
        ResourceCertificate certificate = new ResourceCertificate(
                role,
                serial,
                issuer,
                subject,
                notBefore,
                notAfter,
                keyId,
                role == Role.TRUST_ANCHOR ? keyId : issuerKeyId,
                role == Role.ROUTER
                        ? PublicKeys.router(keyAlgorithm, key, flaws)
                        : flaws.part(() -> PublicKeys.modulus(keyAlgorithm, key, flaws), BigInteger.ZERO),
                flaws.part(
                        () -> ResourcesParser.parse(
                                extensions.take(Oids.IP_RESOURCES, true),
                                extensions.take(Oids.AS_RESOURCES, true),
                                flaws),
                        Resources.NONE),
                flaws.part(
                        () -> AccessParser.parse(extensions, sia, role, place == Place.CHECKLIST, flaws),
                        Salvage.NO_CERTIFICATE.access()),
                envelope.signed());
        extensions.refuseRest(Reason.EXTENSION_UNKNOWN_CRITICAL, Reason.EXTENSION_UNKNOWN);
        roleRules(certificate, flaws);
        return certificate;
    }

    private static void version(Asn1 fields, Flaws flaws) {
        ASN1TaggedObject version = fields.optional(0);
        flaws.require(
                version != null
                        && Asn1.as(ASN1Integer.class, version.getExplicitBaseObject(), "version")
                                .hasValue(2),
                Reason.CERTIFICATE_VERSION,
                "version 3",
                "another");
    }

    private static void roleRules(ResourceCertificate certificate, Flaws flaws) {
        Resources resources = certificate.resources();
        if (certificate.role() != Role.TRUST_ANCHOR) {
            flaws.require(
                    !certificate.keyId().equals(certificate.issuerKeyId()),
                    Reason.EE_KEY_OF_CA,
                    "a key of its own",
                    "its issuer's");
            flaws.require(
                    !certificate.subjectName().equalsIgnoreCase(certificate.issuerName()),
                    Reason.NAME_OF_ISSUER,
                    "a subject name of its own",
                    "its issuer's");
        }
        if (certificate.role() == Role.ROUTER) {
            flaws.require(
                    resources.ipv4().isAbsent() && resources.ipv6().isAbsent() && !resources.inheritsAny(),
                    Reason.ROUTER_CERTIFICATE,
                    "listed AS numbers and no addresses",
                    resources.brief());
        } else if (certificate.role() == Role.TRUST_ANCHOR) {
            flaws.require(!resources.inheritsAny(), Reason.TRUST_ANCHOR, "listed resources", "inherit");
            flaws.require(
                    certificate.issuerName().equals(certificate.subjectName()),
                    Reason.TRUST_ANCHOR,
                    "itself as issuer",
                    certificate.issuerName());
            flaws.require(
                    new RsaKey(certificate.modulus()).verifies(certificate.signed()),
                    Reason.BAD_SIGNATURE,
                    "a signature by its own key",
                    "another");
        }
    }

    private static KeyId subjectKeyId(byte[] key, ExtensionSet extensions, Flaws flaws) {
        KeyId keyId = key.length == 0 ? KeyId.NONE : KeyId.ofKey(key);
        ASN1Primitive extension = extensions.take(Extension.subjectKeyIdentifier, false);
        KeyId stated = extension == null
                ? KeyId.NONE
                : X509Fields.keyId(
                        Asn1.as(ASN1OctetString.class, extension, "SubjectKeyIdentifier")
                                .getOctets(),
                        Reason.SUBJECT_KEY_IDENTIFIER,
                        flaws);
        flaws.require(
                keyId.equals(stated), Reason.SUBJECT_KEY_IDENTIFIER, keyId.hex(), extension == null ? "none" : stated);
        return keyId;
    }

    private static boolean isRouter(@Nullable ASN1Primitive purposes) {
        return purposes instanceof ASN1Sequence list
                && Arrays.asList(list.toArray()).contains(Oids.BGPSEC_ROUTER);
    }

    private static void usage(boolean ca, @Nullable ASN1Primitive constraints, ExtensionSet extensions, Flaws flaws) {
        if (ca) {
            flaws.require(
                    constraints instanceof ASN1Sequence fields
                            && fields.size() == 1
                            && ASN1Boolean.TRUE.equals(fields.getObjectAt(0)),
                    Reason.BASIC_CONSTRAINTS,
                    "cA set and no path length",
                    constraints == null ? "none" : "other constraints");
        } else {
            flaws.require(constraints == null, Reason.BASIC_CONSTRAINTS, "none on an EE certificate", "some");
        }
        int wanted = ca ? KeyUsage.keyCertSign | KeyUsage.cRLSign : KeyUsage.digitalSignature;
        ASN1Primitive usage = extensions.take(Extension.keyUsage, true);
        flaws.require(
                usage instanceof ASN1BitString bits && bits.getBytes().length <= 2 && bits.intValue() == wanted,
                Reason.KEY_USAGE,
                ca ? "keyCertSign and cRLSign alone" : "digitalSignature alone",
                usage == null ? "none" : "other bits");
    }

    /** RFC 6487 §4.8.9, with the one qualifier that RFC 7318 allows. */
    private static void policies(@Nullable ASN1Primitive extension, Flaws flaws) {
        if (!(extension instanceof ASN1Sequence policies) || policies.size() != 1) {
            flaws.add(Reason.CERTIFICATE_POLICIES, "exactly one policy", extension == null ? "none" : "another number");
            return;
        }
        Asn1 policy = Asn1.fields(policies.getObjectAt(0), "PolicyInformation");
        ASN1ObjectIdentifier id = policy.oid("policyIdentifier");
        flaws.require(Oids.RPKI_POLICY.equals(id), Reason.CERTIFICATE_POLICIES, "id-cp-ipAddr-asNumber", id);
        if (policy.hasNext()) {
            Asn1 qualifiers = policy.sequence("policyQualifiers");
            flaws.require(
                    Oids.CPS_QUALIFIER.equals(
                                    qualifiers.sequence("PolicyQualifierInfo").oid("policyQualifierId"))
                            && !qualifiers.hasNext(),
                    Reason.CERTIFICATE_POLICIES,
                    "at most a CPS qualifier",
                    "another");
        }
        policy.end();
    }
}
