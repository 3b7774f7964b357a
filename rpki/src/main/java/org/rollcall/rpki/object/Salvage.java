package org.rollcall.rpki.object;

import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.rollcall.rpki.Hash;
import org.rollcall.rpki.KeyId;
import org.rollcall.rpki.Limits;
import org.rollcall.rpki.Policy;
import org.rollcall.rpki.Uris;
import org.rollcall.rpki.resource.Resources;

/** Reads what it can of a file that {@link ObjectParser} refused. The result is for showing, never for a verdict. */
public final class Salvage {
    /** Stands for a time that could not be read. */
    public static final long NO_TIME = Instant.MIN.getEpochSecond();
    /** Stands for an EE certificate that could not be read. */
    public static final ResourceCertificate NO_CERTIFICATE = new ResourceCertificate(
            ResourceCertificate.Role.EE,
            BigInteger.ZERO,
            "",
            "",
            NO_TIME,
            NO_TIME,
            KeyId.NONE,
            KeyId.NONE,
            BigInteger.ZERO,
            Resources.NONE,
            new ResourceCertificate.Access("", "", "", List.of(), "", List.of()),
            new SignedDigest(Hash.NONE, BigInteger.ZERO));

    private static final int SEQUENCE = 0x30;

    private Salvage() {}

    /**
     * @param refusal why the parser refused it
     * @return an object with a fatal flaw, which is opaque if no field could be read; empty if it is no RPKI object
     */
    public static Optional<RpkiObject> read(String fileName, byte[] bytes, Flaw refusal) {
        if (bytes.length < 2 || bytes.length > Limits.OBJECT_BYTES || bytes[0] != SEQUENCE) {
            return Optional.empty();
        }
        String extension = Uris.extension(fileName);
        boolean claimed =
                ObjectParser.CONTENT_TYPES.containsKey(extension) || extension.equals("cer") || extension.equals("crl");
        boolean cms = SignedData.starts(bytes);
        Stream<ObjectParser.Reader> readers = cms
                ? Stream.of((file, root, flaws) -> ObjectParser.signed(fileName, file, root, null, flaws))
                : Stream.of(ObjectParser::certificate, ObjectParser::crl);
        return readers.flatMap(reader -> attempt(bytes, reader).or(() -> unchecked(bytes, reader)).stream())
                .findFirst()
                .map(object ->
                        claimed || Flaw.fatal(object.flaws(), Policy.DRAFT07).isEmpty()
                                ? with(refusal, object)
                                : object)
                .or(() -> claimed || cms ? Optional.of(new RpkiObject.Opaque(List.of(refusal))) : Optional.empty());
    }

    private static Optional<RpkiObject> attempt(byte[] bytes, ObjectParser.Reader reader) {
        Flaws flaws = new Flaws(true);
        try {
            Optional<Element> whole =
                    flaws.part(() -> Optional.of(Asn1.parse(bytes, SignedData.starts(bytes), flaws)), Optional.empty());
            Element root = whole.orElseGet(() -> Asn1.parse(completePart(ByteBuffer.wrap(bytes), 0), new Flaws()));
            return Optional.of(reader.read(bytes, root, flaws));
        } catch (RuntimeException anotherKind) {
            return Optional.empty();
        }
    }

    /** Bouncy Castle refuses a whole file for one value, such as an impossible date. The reader names the field. */
    private static Optional<RpkiObject> unchecked(byte[] bytes, ObjectParser.Reader reader) {
        try {
            return Framing.of(bytes) == Framing.Form.DER
                    ? Optional.of(reader.read(bytes, new Element(bytes, 0), new Flaws(true)))
                    : Optional.empty();
        } catch (RuntimeException anotherKind) {
            return Optional.empty();
        }
    }

    /** The element at the buffer's position, less whatever is cut short or spoiled; no bytes if nothing is left. */
    private static byte[] completePart(ByteBuffer in, int depth) {
        int start = in.position();
        if (in.remaining() < 2) {
            return new byte[0];
        }
        byte tag = in.get();
        long length = in.get() & 0xff;
        if (length == 0x80) {
            length = Long.MAX_VALUE;
        } else if (length > 0x80) {
            long digits = length - 0x80;
            for (length = 0; digits > 0; digits--) {
                if (!in.hasRemaining() || length > Limits.OBJECT_BYTES) {
                    return new byte[0];
                }
                length = length << 8 | (in.get() & 0xff);
            }
        }
        if (length <= in.remaining()) {
            byte[] element = new byte[in.position() - start + (int) length];
            in.position(start).get(element);
            return element;
        }
        ByteArrayOutputStream content = new ByteArrayOutputStream();
        if ((tag & 0x20) != 0 && depth < Limits.ASN1_NESTING) {
            for (byte[] child = completePart(in, depth + 1);
                    child.length > 0 && child[0] != 0;
                    child = completePart(in, depth + 1)) {
                content.writeBytes(child);
            }
        }
        if (length != Long.MAX_VALUE) {
            in.position(in.limit());
        }
        return content.size() == 0
                ? new byte[0]
                : ByteBuffer.allocate(6 + content.size())
                        .put(tag)
                        .put((byte) 0x84)
                        .putInt(content.size())
                        .put(content.toByteArray())
                        .array();
    }

    /** The parser's own reason comes first, as when the file is of another type than its name says. */
    private static RpkiObject with(Flaw refusal, RpkiObject object) {
        List<Flaw> flaws = Stream.concat(Stream.of(refusal), object.flaws().stream())
                .distinct()
                .toList();
        if (object instanceof RpkiObject.Signed signed) {
            return new RpkiObject.Signed(signed.ee(), signed.signingTime(), signed.payload(), flaws);
        }
        return object instanceof RpkiObject.CrlFile file
                ? new RpkiObject.CrlFile(file.crl(), flaws)
                : new RpkiObject.CertificateFile(((RpkiObject.CertificateFile) object).certificate(), flaws);
    }
}
