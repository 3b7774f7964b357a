package org.rollcall.rpki.draft07;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.pkcs.CertificationRequest;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.Extensions;
import org.bouncycastle.pkcs.PKCS10CertificationRequest;
import org.rollcall.rpki.object.AccessDescriptions;
import org.rollcall.rpki.object.Asn1;
import org.rollcall.rpki.object.Oids;

/**
 * The SIA of a PKCS#10 request, held to §6 of the draft.
 *
 * @param problems breaches of a MUST
 * @param advice breaches of a SHOULD
 */
public record CertificateRequest(
        String subject, String purpose, List<String> locations, List<String> problems, List<String> advice) {

    /** Empty if the bytes are no PKCS#10 request. */
    public static Optional<CertificateRequest> parse(byte[] der) {
        try {
            CertificationRequest request = CertificationRequest.getInstance(Asn1.parse(der));
            return Optional.of(check(new PKCS10CertificationRequest(request)));
        } catch (RuntimeException e) {
            return Optional.empty();
        }
    }

    private static CertificateRequest check(PKCS10CertificationRequest request) {
        Extensions extensions = request.getRequestedExtensions();
        Extension access = extensions == null ? null : extensions.getExtension(Extension.subjectInfoAccess);
        Extension constraints = extensions == null ? null : extensions.getExtension(Extension.basicConstraints);
        AccessDescriptions sia = AccessDescriptions.of(
                access == null ? null : Asn1.parse(access.getExtnValue().getOctets()));
        boolean ca = constraints != null
                && BasicConstraints.getInstance(
                                Asn1.parse(constraints.getExtnValue().getOctets()))
                        .isCA();
        List<String> problems = new ArrayList<>();
        List<String> advice = new ArrayList<>();
        String purpose;
        if (ca) {
            purpose = "CA";
            want(sia, Oids.CA_REPOSITORY, "a CA's request should name its caRepository", advice);
            want(sia, Oids.RPKI_MANIFEST, "a CA's request should name its rpkiManifest", advice);
        } else if (sia.has(Oids.SIGNED_OBJECT_REPOSITORY)) {
            purpose = "multi-use EE";
            want(sia, Oids.RPKI_MANIFEST, "a multi-use EE's request must name its rpkiManifest", problems);
        } else {
            purpose = "single-use EE";
            want(
                    sia,
                    Oids.SIGNED_OBJECT,
                    "an EE's request must name a signedObject or a signedObjectRepository",
                    problems);
            if (sia.has(Oids.RPKI_MANIFEST)) {
                problems.add("a single-use EE's request must not name an rpkiManifest");
            }
        }
        return new CertificateRequest(
                request.getSubject().toString(),
                purpose,
                sia.byMethod().values().stream().flatMap(List::stream).toList(),
                List.copyOf(problems),
                List.copyOf(advice));
    }

    private static void want(
            AccessDescriptions sia, ASN1ObjectIdentifier method, String otherwise, List<String> notes) {
        if (sia.byMethod().getOrDefault(method, List.of()).isEmpty()) {
            notes.add(otherwise);
        }
    }
}
