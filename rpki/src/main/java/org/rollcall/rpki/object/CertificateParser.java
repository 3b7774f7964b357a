package org.rollcall.rpki.object;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Supplier;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.ASN1Sequence;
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

    /** @param asWritten the signed part's bytes in the file */
    static ResourceCertificate parse(Element value, Supplier<byte[]> asWritten, Place place, Flaws flaws) {
        X509Fields.Envelope envelope = X509Fields.envelope(value, asWritten, "Certificate", flaws);
        Asn1 fields = Asn1.fields(envelope.toBeSigned(), "TBSCertificate");
        flaws.require(fields.hasVersion(2), Reason.CERTIFICATE_VERSION, "version 3", "another");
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
        Asn1 keyInfo = flaws.part(
                () -> fields.sequence("subjectPublicKeyInfo"), Asn1.fields(Element.EMPTY_SEQUENCE, "nothing"));
        flaws.require(
                fields.optional(1) == null & fields.optional(2) == null,
                Reason.UNIQUE_ID,
                "no unique identifier",
                "one");
        ExtensionSet extensions = new ExtensionSet(fields.optional(3), flaws);
        fields.end(flaws);

        Element keyAlgorithm = flaws.part(() -> keyInfo.any("algorithm"), Element.NULL);
        byte[] key = flaws.part(() -> PublicKeys.subjectPublicKey(keyInfo), new byte[0]);
        keyInfo.end(flaws);
        KeyId keyId = flaws.part(() -> subjectKeyId(key, extensions, flaws), KeyId.NONE);
        KeyId issuerKeyId = flaws.part(
                () -> X509Fields.authorityKeyId(extensions.take(Extension.authorityKeyIdentifier, false), flaws),
                KeyId.NONE);
        Element constraints = extensions.take(Extension.basicConstraints, true);
        Element purposes = extensions.take(Extension.extendedKeyUsage, false);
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
        Element extension = extensions.take(Extension.subjectKeyIdentifier, false);
        KeyId stated = extension == null
                ? KeyId.NONE
                : X509Fields.keyId(
                        extension.as(Tag.OCTET_STRING, "SubjectKeyIdentifier").octets(),
                        Reason.SUBJECT_KEY_IDENTIFIER,
                        flaws);
        flaws.require(
                keyId.equals(stated), Reason.SUBJECT_KEY_IDENTIFIER, keyId.hex(), extension == null ? "none" : stated);
        return keyId;
    }

    private static boolean isRouter(@Nullable Element purposes) {
        return purposes != null
                && purposes.tree() instanceof ASN1Sequence list
                && Arrays.asList(list.toArray()).contains(Oids.BGPSEC_ROUTER);
    }

    private static void usage(boolean ca, @Nullable Element constraints, ExtensionSet extensions, Flaws flaws) {
        if (ca) {
            flaws.require(
                    constraints != null
                            && holdsOne(constraints)
                            && constraints.explicit().isTrue(),
                    Reason.BASIC_CONSTRAINTS,
                    "cA set and no path length",
                    constraints == null ? "none" : "other constraints");
        } else {
            flaws.require(constraints == null, Reason.BASIC_CONSTRAINTS, "none on an EE certificate", "some");
        }
        int wanted = ca ? KeyUsage.keyCertSign | KeyUsage.cRLSign : KeyUsage.digitalSignature;
        Element usage = extensions.take(Extension.keyUsage, true);
        byte[] bits = usage != null && usage.is(Tag.BIT_STRING) ? usage.bits() : new byte[0];
        flaws.require(
                (bits.length == 1 || (bits.length == 2 && bits[1] == 0)) && bits[0] == (byte) wanted,
                Reason.KEY_USAGE,
                ca ? "keyCertSign and cRLSign alone" : "digitalSignature alone",
                usage == null ? "none" : "other bits");
    }

    private static boolean holdsOne(Element extension) {
        return extension.is(Tag.SEQUENCE) && extension.size() == 1;
    }

    /** RFC 6487 §4.8.9, with the one qualifier that RFC 7318 allows. */
    private static void policies(@Nullable Element extension, Flaws flaws) {
        if (extension == null || !holdsOne(extension)) {
            flaws.add(Reason.CERTIFICATE_POLICIES, "exactly one policy", extension == null ? "none" : "another number");
            return;
        }
        Asn1 policy = Asn1.fields(extension.explicit(), "PolicyInformation");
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
