package org.rollcall.rpki.object;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.x509.Extension;
import org.jspecify.annotations.Nullable;
import org.rollcall.rpki.Uris;
import org.rollcall.rpki.object.ResourceCertificate.Access;
import org.rollcall.rpki.object.ResourceCertificate.Role;

/** Reads the extensions of a certificate that hold URIs (RFC 6487 §4.8.6 to §4.8.8). */
final class AccessParser {
    private static final Reason SIA = Reason.SUBJECT_INFORMATION_ACCESS;

    private static final ThreadLocal<Upward> LAST_FLAWLESS = new ThreadLocal<>();

    /** The two extensions that point at the issuer, with the URIs in them. */
    private record Upward(
            @Nullable Element distribution, @Nullable Element access, String crl, String issuer) {}

    private AccessParser() {}

    static Access parse(ExtensionSet extensions, AccessDescriptions sia, Role role, boolean checklist, Flaws flaws) {
        Upward upward = upward(extensions, role, flaws);
        String crl = upward.crl;
        String issuer = upward.issuer;
        if (checklist || role == Role.ROUTER) {
            flaws.require(
                    sia.byMethod().isEmpty(),
                    checklist ? Reason.CHECKLIST_SIA : Reason.ROUTER_CERTIFICATE,
                    "no SIA",
                    "an SIA");
            return new Access(crl, issuer, "", List.of(), "", List.of());
        }
        if (role == Role.EE) {
            sia.allowOnly(SIA, flaws, Oids.SIGNED_OBJECT, Oids.RPKI_NOTIFY);
            flaws.require(!sia.has(Oids.RPKI_NOTIFY), Reason.NOTIFY_IN_EE, "signedObject alone", "rpkiNotify");
            List<String> signedObjects = sia.required(Oids.SIGNED_OBJECT, "signedObject", SIA, flaws);
            Locations.crlBeside(crl, signedObjects, flaws);
            return new Access(crl, issuer, "", List.of(), "", signedObjects);
        }
        ASN1ObjectIdentifier method = role == Role.MULTI_USE_EE ? Oids.SIGNED_OBJECT_REPOSITORY : Oids.CA_REPOSITORY;
        sia.allowOnly(SIA, flaws, method, Oids.RPKI_MANIFEST, Oids.RPKI_NOTIFY);
        String repository = first(sia.required(method, "the repository", SIA, flaws));
        if (!repository.isEmpty()
                && !flaws.require(
                        repository.endsWith("/"), Reason.REPOSITORY_WITHOUT_SLASH, "a directory URI", repository)) {
            repository += "/";
        }
        List<String> manifests = sia.required(Oids.RPKI_MANIFEST, "rpkiManifest", SIA, flaws);
        if (!manifests.isEmpty()
                && !repository.isEmpty()
                && !Uris.directory(manifests.get(0)).equals(repository)) {
            flaws.add(Reason.MANIFEST_OUTSIDE_REPOSITORY, "a manifest in " + repository, manifests.get(0));
        }
        if (!manifests.isEmpty()) {
            Locations.manifestName(manifests.get(0), flaws);
        }
        String notification = Locations.notification(sia.byMethod().getOrDefault(Oids.RPKI_NOTIFY, List.of()), flaws);
        return new Access(crl, issuer, repository, manifests, notification, List.of());
    }

    private static Upward upward(ExtensionSet extensions, Role role, Flaws flaws) {
        Element distribution = extensions.take(Extension.cRLDistributionPoints, false);
        Element access = extensions.take(Extension.authorityInfoAccess, false);
        if (role == Role.TRUST_ANCHOR) {
            AccessDescriptions aia = AccessDescriptions.of(access, flaws);
            flaws.require(distribution == null, Reason.CRL_DISTRIBUTION_POINTS, "none on a trust anchor", "one");
            flaws.require(
                    aia.byMethod().isEmpty(), Reason.AUTHORITY_INFORMATION_ACCESS, "none on a trust anchor", "one");
            return new Upward(distribution, access, "", "");
        }
        // A CA's files repeat them.
        Upward last = LAST_FLAWLESS.get();
        if (last != null && Objects.equals(last.distribution, distribution) && Objects.equals(last.access, access)) {
            return last;
        }
        int faults = flaws.faults();
        AccessDescriptions aia = AccessDescriptions.of(access, flaws);
        Upward read = new Upward(distribution, access, crl(distribution, flaws), issuer(aia, flaws));
        if (flaws.faults() == faults) {
            LAST_FLAWLESS.set(read);
        }
        return read;
    }

    private static String issuer(AccessDescriptions aia, Flaws flaws) {
        aia.allowOnly(Reason.AUTHORITY_INFORMATION_ACCESS, flaws, Oids.CA_ISSUERS);
        flaws.require(
                aia.byMethod().getOrDefault(Oids.CA_ISSUERS, List.of()).size() < 2,
                Reason.ISSUER_URI_REPEATED,
                "one caIssuers URI",
                "several");
        return first(aia.required(Oids.CA_ISSUERS, "caIssuers", Reason.AUTHORITY_INFORMATION_ACCESS, flaws));
    }

    private static String crl(@Nullable Element extension, Flaws flaws) {
        List<String> uris = new ArrayList<>(1);
        if (extension != null) {
            Asn1 points = Asn1.fields(extension, "CRLDistributionPoints");
            flaws.require(extension.size() < 2, Reason.CRL_POINT_REPEATED, "one distribution point", extension.size());
            while (points.hasNext()) {
                Asn1 point = points.sequence("DistributionPoint");
                Element name = point.explicit(0, "distributionPoint").asTagged("fullName");
                flaws.require(
                        !point.hasNext(), Reason.CRL_DISTRIBUTION_POINTS, "no reasons or cRLIssuer", "one of them");
                if (flaws.require(
                        name.hasContextTag(0), Reason.CRL_DISTRIBUTION_POINTS, "a fullName", "a relative name")) {
                    Asn1 locations = Asn1.members(name, "fullName");
                    while (locations.hasNext()) {
                        Locations.add(uris, locations.any("GeneralName"), flaws);
                    }
                }
            }
        }
        List<String> usable = AccessDescriptions.withScheme(uris, Uris.RSYNC);
        flaws.require(usable.size() < 2, Reason.CRL_URI_REPEATED, "one rsync URI for the CRL", usable.size());
        Locations.characters(usable, flaws);
        String crl = first(usable);
        flaws.require(!crl.isEmpty(), Reason.CRL_DISTRIBUTION_POINTS, "an rsync URI", uris.isEmpty() ? "none" : uris);
        return crl;
    }

    private static String first(List<String> uris) {
        return uris.isEmpty() ? "" : uris.get(0);
    }
}
