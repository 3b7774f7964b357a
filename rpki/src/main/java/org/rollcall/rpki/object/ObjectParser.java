package org.rollcall.rpki.object;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.jspecify.annotations.Nullable;
import org.rollcall.rpki.Limits;
import org.rollcall.rpki.Uris;

/** Reads any bytes as the type that their file name claims. It never throws. */
public final class ObjectParser {
    static final Map<String, ASN1ObjectIdentifier> CONTENT_TYPES = Map.of(
            "mft",
            Oids.MANIFEST,
            "roa",
            Oids.ROA,
            "asa",
            Oids.ASPA,
            "gbr",
            Oids.GHOSTBUSTERS,
            "sig",
            Oids.CHECKLIST,
            "tak",
            Oids.TAK);

    private static final String PEM_START = "-----BEGIN ";

    /** Reads one type of object from a file and its outermost element. */
    interface Reader {
        RpkiObject read(byte[] bytes, Element root, Flaws flaws);
    }

    private ObjectParser() {}

    public static RpkiObject parse(String fileName, byte[] bytes) {
        String extension = Uris.extension(fileName);
        ASN1ObjectIdentifier contentType = CONTENT_TYPES.get(extension);
        if (contentType != null) {
            return guarded(bytes, (file, root, flaws) -> signed(fileName, file, root, contentType, flaws));
        }
        return switch (extension) {
            case "cer" -> guarded(bytes, ObjectParser::certificate);
            case "crl" -> guarded(bytes, ObjectParser::crl);
            default -> new RpkiObject.Opaque(List.of());
        };
    }

    /** Goes by the content where the name says nothing, for files that a user hands in. */
    public static RpkiObject detect(String fileName, byte[] bytes) {
        RpkiObject named = parse(fileName, bytes);
        if (!(named instanceof RpkiObject.Opaque) || !named.flaws().isEmpty()) {
            return named;
        }
        RpkiObject signed = guarded(bytes, (file, root, flaws) -> signed(fileName, file, root, null, flaws));
        return Stream.of(signed, guarded(bytes, ObjectParser::certificate), guarded(bytes, ObjectParser::crl))
                .filter(object -> !(object instanceof RpkiObject.Opaque))
                .findFirst()
                .orElse(signed);
    }

    private static RpkiObject guarded(byte[] bytes, Reader reader) {
        if (bytes.length > Limits.OBJECT_BYTES) {
            return unreadable(Flaw.of(Reason.LIMIT_EXCEEDED, "at most " + Limits.OBJECT_BYTES + " bytes", "more"));
        }
        Flaws flaws = new Flaws();
        ValidatorLimits.size(bytes.length, flaws);
        try {
            return reader.read(bytes, Asn1.parse(bytes, SignedData.starts(bytes), flaws), flaws);
        } catch (RuntimeException e) {
            return unreadable(isPem(bytes) ? Flaw.of(Reason.MALFORMED, "DER", "PEM text") : Malformed.flawOf(e));
        }
    }

    private static boolean isPem(byte[] bytes) {
        return new String(bytes, 0, Math.min(bytes.length, PEM_START.length()), ISO_8859_1).equals(PEM_START);
    }

    private static RpkiObject unreadable(Flaw flaw) {
        return new RpkiObject.Opaque(List.of(flaw));
    }

    static RpkiObject certificate(byte[] bytes, Element root, Flaws flaws) {
        return new RpkiObject.CertificateFile(
                CertificateParser.parse(root, () -> Framing.element(bytes, 0), CertificateParser.Place.FILE, flaws),
                flaws.list());
    }

    static RpkiObject crl(byte[] bytes, Element root, Flaws flaws) {
        return new RpkiObject.CrlFile(Crl.parse(root, bytes, flaws), flaws.list());
    }

    static RpkiObject signed(
            String fileName, byte[] bytes, Element root, @Nullable ASN1ObjectIdentifier wanted, Flaws flaws) {
        SignedData data = SignedData.parse(root, bytes, flaws);
        if (wanted != null && !wanted.equals(data.contentType())) {
            throw new Malformed(Reason.CONTENT_TYPE, wanted.getId(), data.contentType());
        }
        Locations.namedFirst(fileName, data.ee().access().signedObjects(), flaws);
        Payload payload = flaws.part(
                () -> payload(data, flaws), new Payload.Other(data.contentType().getId()));
        return new RpkiObject.Signed(data.ee(), data.signingTime(), payload, flaws.list());
    }

    private static Payload payload(SignedData data, Flaws flaws) {
        ASN1ObjectIdentifier type = data.contentType();
        if (Oids.GHOSTBUSTERS.equals(type)) {
            return Ghostbusters.parse(data.content(), data.ee(), flaws);
        }
        if (!CONTENT_TYPES.containsValue(type)) {
            return new Payload.Other(type.getId());
        }
        Asn1 fields = Asn1.fields(Asn1.parse(data.content(), flaws), "eContent");
        if (Oids.ROA.equals(type)) {
            return Roa.parse(fields, data.ee(), flaws);
        }
        if (Oids.MANIFEST.equals(type)) {
            return Manifest.parse(fields, data.ee(), data.signingTime(), flaws);
        }
        if (Oids.TAK.equals(type)) {
            return Tak.parse(fields, data.ee(), flaws);
        }
        return Oids.ASPA.equals(type)
                ? Aspa.parse(fields, data.ee(), flaws)
                : Checklist.parse(fields, data.ee(), flaws);
    }
}
