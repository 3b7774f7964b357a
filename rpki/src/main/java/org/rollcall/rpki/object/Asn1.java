package org.rollcall.rpki.object;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1Encoding;
import org.bouncycastle.asn1.ASN1GeneralizedTime;
import org.bouncycastle.asn1.ASN1Integer;
import org.bouncycastle.asn1.ASN1Object;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.ASN1OctetString;
import org.bouncycastle.asn1.ASN1Primitive;
import org.bouncycastle.asn1.ASN1Sequence;
import org.bouncycastle.asn1.ASN1Set;
import org.bouncycastle.asn1.ASN1TaggedObject;
import org.bouncycastle.asn1.ASN1UTCTime;
import org.bouncycastle.asn1.DLSet;
import org.jspecify.annotations.Nullable;

/** A cursor over one SEQUENCE of Bouncy Castle's tree, with errors that name the field. */
public final class Asn1 {
    private final ASN1Sequence sequence;
    private final String name;
    private int index;

    private Asn1(ASN1Sequence sequence, String name) {
        this.sequence = sequence;
        this.name = name;
    }

    /** Builds the tree of untrusted bytes, within the limits. Throws an unchecked exception if they are malformed. */
    public static ASN1Primitive parse(byte[] bytes) {
        // The walk enforces the limits. Callers hand the tree to the library's own classes, which need its own tags.
        Framing.isDer(bytes);
        return tree(bytes, false);
    }

    static ASN1Primitive parse(byte[] bytes, Flaws flaws) {
        return parse(bytes, false, flaws);
    }

    /** @param wrapper whether it is a signed object's CMS, the one place where Routinator reads BER */
    static ASN1Primitive parse(byte[] bytes, boolean wrapper, Flaws flaws) {
        boolean der = flaws.require(Framing.isDer(bytes), Reason.NOT_DER, "DER", "BER");
        flaws.require(der || wrapper, Reason.CONTENT_NOT_DER, "DER", "BER in more than a CMS wrapper");
        return tree(bytes, der);
    }

    private static ASN1Primitive tree(byte[] bytes, boolean direct) {
        try {
            return direct ? DerTree.of(bytes) : ASN1Primitive.fromByteArray(bytes);
        } catch (IOException e) {
            throw new Malformed(Reason.MALFORMED, "well-formed ASN.1", String.valueOf(e.getMessage()));
        }
    }

    /** The members of an implicitly tagged SET OF. With one member, it looks the same as an explicit tag. */
    static ASN1Set implicitSet(ASN1TaggedObject tagged) {
        return tagged.isExplicit() ? new DLSet(tagged.getExplicitBaseObject()) : ASN1Set.getInstance(tagged, false);
    }

    static Asn1 fields(ASN1Encodable value, String name) {
        return new Asn1(value instanceof ASN1Sequence fields ? fields : as(ASN1Sequence.class, value, name), name);
    }

    /** Java's first compiler makes a call of this test, so the commonest readers test with {@code instanceof} first. */
    static <T> T as(Class<T> type, ASN1Encodable value, String name) {
        if (!type.isInstance(value)) {
            throw new Malformed(Reason.MALFORMED, name + " as " + typeName(type), typeName(value.getClass()));
        }
        return type.cast(value);
    }

    private static String typeName(Class<?> type) {
        return type.getSimpleName().replaceFirst("^(ASN1|DER|DL|BER)", "");
    }

    /** The bytes as they were signed: definite lengths, and sets in the order in which they came. */
    public static byte[] encoded(ASN1Object value) {
        try {
            return value.getEncoded(ASN1Encoding.DL);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    boolean hasNext() {
        return index < sequence.size();
    }

    boolean nextIs(Class<?> type) {
        return hasNext() && type.isInstance(sequence.getObjectAt(index));
    }

    ASN1Encodable any(String field) {
        if (!hasNext()) {
            throw new Malformed(Reason.MALFORMED, field + " in " + name, "none");
        }
        return sequence.getObjectAt(index++);
    }

    <T> T next(Class<T> type, String field) {
        return as(type, any(field), field);
    }

    Asn1 sequence(String field) {
        return fields(any(field), field);
    }

    BigInteger integer(String field) {
        ASN1Integer value = next(ASN1Integer.class, field);
        BigInteger number = value.getValue();
        // Printing a number of megabytes would take minutes.
        if (number.bitLength() > 16_384) {
            throw new Malformed(Reason.LIMIT_EXCEEDED, "a shorter " + field, number.bitLength() + " bits");
        }
        return number;
    }

    ASN1ObjectIdentifier oid(String field) {
        ASN1Encodable value = any(field);
        return value instanceof ASN1ObjectIdentifier oid ? oid : as(ASN1ObjectIdentifier.class, value, field);
    }

    byte[] octets(String field) {
        ASN1Encodable value = any(field);
        return (value instanceof ASN1OctetString octets ? octets : as(ASN1OctetString.class, value, field)).getOctets();
    }

    @Nullable
    ASN1TaggedObject optional(int tag) {
        if (hasNext() && sequence.getObjectAt(index) instanceof ASN1TaggedObject tagged && tagged.hasContextTag(tag)) {
            index++;
            return tagged;
        }
        return null;
    }

    ASN1Encodable explicit(int tag, String field) {
        ASN1TaggedObject tagged = optional(tag);
        if (tagged == null) {
            throw new Malformed(Reason.MALFORMED, field + " in " + name, "none");
        }
        return tagged.getExplicitBaseObject();
    }

    /** DER leaves a default out, so any encoded version is wrong where only 0 exists (X.690 §11.5). */
    void defaultVersion(Flaws flaws) {
        if (optional(0) != null) {
            flaws.add(Reason.CONTENT_VERSION, "version 0, left out as the default", "an encoded version");
        }
    }

    /** An X.509 Time: UTCTime until 2049, GeneralizedTime after (RFC 5280 §4.1.2.5). */
    long time(String field, Flaws flaws) {
        try {
            return strictTime(field, flaws);
        } catch (RuntimeException e) {
            flaws.failed(e);
            return Salvage.NO_TIME;
        }
    }

    private long strictTime(String field, Flaws flaws) {
        if (nextIs(ASN1UTCTime.class)) {
            String text = any(field).toString();
            return seconds((text.compareTo("50") < 0 ? "20" : "19") + text, field);
        }
        long time = generalizedTime(field);
        flaws.require(time >= 2_524_608_000L, Reason.TIME_ENCODING, "UTCTime before 2050", "GeneralizedTime");
        return time;
    }

    long generalizedTime(String field) {
        return seconds(next(ASN1GeneralizedTime.class, field).getTimeString(), field);
    }

    // Bouncy Castle's own conversion builds a SimpleDateFormat for each value, and accepts forms that RFC 5280 forbids.
    private static long seconds(String text, String field) {
        try {
            if (text.length() == 15 && text.charAt(14) == 'Z') {
                return LocalDateTime.of(
                                digits(text, 0, 4),
                                digits(text, 4, 6),
                                digits(text, 6, 8),
                                digits(text, 8, 10),
                                digits(text, 10, 12),
                                digits(text, 12, 14))
                        .toEpochSecond(ZoneOffset.UTC);
            }
        } catch (DateTimeException | NumberFormatException e) {
            throw new Malformed(Reason.TIME_ENCODING, field + " as a real date", text);
        }
        throw new Malformed(Reason.TIME_ENCODING, field + " in UTC, to the second", text);
    }

    private static int digits(String text, int from, int to) {
        return Integer.parseUnsignedInt(text, from, to, 10);
    }

    void end() {
        if (hasNext()) {
            throw unended();
        }
    }

    /** For an end that salvaging may read past. */
    void end(Flaws flaws) {
        if (hasNext()) {
            flaws.failed(unended());
        }
    }

    private Malformed unended() {
        return new Malformed(Reason.MALFORMED, "the end of " + name, "another field");
    }
}
