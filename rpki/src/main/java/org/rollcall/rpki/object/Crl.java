package org.rollcall.rpki.object;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.bouncycastle.asn1.x509.Extension;
import org.rollcall.rpki.KeyId;

/**
 * A CRL in the profile of RFC 6487 §5.
 *
 * @param number 0 if it has no usable one, which is a flaw
 * @param revoked serial numbers, ascending
 */
public record Crl(
        KeyId issuerKeyId,
        String issuerName,
        BigInteger number,
        long thisUpdate,
        long nextUpdate,
        List<BigInteger> revoked,
        SignedDigest signed) {

    static Crl parse(Element value, byte[] bytes, Flaws flaws) {
        X509Fields.Envelope envelope =
                X509Fields.envelope(value, () -> Framing.element(bytes, 0), "CertificateList", flaws);
        Asn1 fields = Asn1.fields(envelope.toBeSigned(), "TBSCertList");
        flaws.require(
                fields.nextIs(Tag.INTEGER) && fields.integer("version").equals(BigInteger.ONE),
                Reason.CRL_VERSION,
                "version 2",
                "another");
        X509Fields.innerAlgorithm(fields, envelope, flaws);
        String issuer = flaws.part(() -> X509Fields.name(fields, "issuer", flaws), "");
        long thisUpdate = fields.time("thisUpdate", flaws);
        long nextUpdate = fields.time("nextUpdate", flaws);
        flaws.require(thisUpdate <= nextUpdate, Reason.CRL_TIMES, "thisUpdate before nextUpdate", "the reverse");
        List<BigInteger> revoked =
                fields.nextIs(Tag.SEQUENCE) ? entries(fields.sequence("revokedCertificates"), flaws) : List.of();
        ExtensionSet extensions = new ExtensionSet(fields.optional(0), flaws);
        fields.end(flaws);

        KeyId keyId = flaws.part(
                () -> X509Fields.authorityKeyId(extensions.take(Extension.authorityKeyIdentifier, false), flaws),
                KeyId.NONE);
        flaws.require(!keyId.equals(KeyId.NONE), Reason.CRL_EXTENSIONS, "an authority key identifier", "none");
        Element stated = extensions.take(Extension.cRLNumber, false);
        BigInteger number = stated != null && stated.is(Tag.INTEGER) ? stated.integer() : null;
        if (number == null || number.signum() < 0 || number.bitLength() >= 160) {
            flaws.add(Reason.CRL_NUMBER, "a CRL number from 0 to 2^159-1", number == null ? "none" : shown(number));
            number = BigInteger.ZERO;
        }
        extensions.refuseRest(Reason.CRL_EXTENSIONS, Reason.CRL_EXTENSIONS);
        return new Crl(keyId, issuer, number, thisUpdate, nextUpdate, revoked, envelope.signed());
    }

    private static String shown(BigInteger number) {
        return number.bitLength() > 256 ? "one of " + number.bitLength() + " bits" : number.toString();
    }

    private static List<BigInteger> entries(Asn1 list, Flaws flaws) {
        List<BigInteger> serials = new ArrayList<>();
        flaws.part(() -> read(list, serials, flaws));
        Collections.sort(serials);
        return List.copyOf(serials);
    }

    private static void read(Asn1 list, List<BigInteger> serials, Flaws flaws) {
        while (list.hasNext()) {
            Asn1 entry = list.sequence("a revoked certificate");
            BigInteger serial = entry.integer("userCertificate");
            flaws.require(
                    X509Fields.isSerial(serial),
                    Reason.CRL_ENTRY,
                    "a positive serial number of at most 20 octets",
                    serial);
            entry.time("revocationDate", flaws);
            flaws.require(!entry.hasNext(), Reason.CRL_ENTRY, "a serial number and a date alone", "entry extensions");
            serials.add(serial);
        }
    }
}
