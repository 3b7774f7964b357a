package org.rollcall.rpki.object;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import org.bouncycastle.asn1.ASN1Encoding;
import org.bouncycastle.asn1.ASN1Object;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.ASN1Primitive;
import org.jspecify.annotations.Nullable;

/** A cursor over the members of one SEQUENCE or SET, with errors that name the field. */
public final class Asn1 {
    private final Element whole;
    private final String name;
    private @Nullable Element next;

    private Asn1(Element whole, String name) {
        this.whole = whole;
        this.name = name;
        next = whole.first();
    }

    /** Builds the tree of untrusted bytes, within the limits. Throws an unchecked exception if they are malformed. */
    public static ASN1Primitive parse(byte[] bytes) {
        // The walk enforces the limits.
        Framing.of(bytes);
        return tree(bytes);
    }

    static Element parse(byte[] bytes, Flaws flaws) {
        return parse(bytes, false, flaws);
    }

    /** @param wrapper whether it is a signed object's CMS, the one place where Routinator reads BER */
    static Element parse(byte[] bytes, boolean wrapper, Flaws flaws) {
        Framing.Form form = Framing.of(bytes);
        boolean der = flaws.require(form != Framing.Form.BER, Reason.NOT_DER, "DER", "BER");
        flaws.require(der || wrapper, Reason.CONTENT_NOT_DER, "DER", "BER in more than a CMS wrapper");
        return new Element(form == Framing.Form.PLAIN_DER ? bytes : encoded(tree(bytes)), 0);
    }

    static ASN1Primitive tree(byte[] bytes) {
        try {
            return ASN1Primitive.fromByteArray(bytes);
        } catch (IOException e) {
            throw new Malformed(Reason.MALFORMED, "well-formed ASN.1", String.valueOf(e.getMessage()));
        }
    }

    /** The bytes as they were signed: definite lengths, and sets in the order in which they came. */
    public static byte[] encoded(ASN1Object value) {
        try {
            return value.getEncoded(ASN1Encoding.DL);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static Asn1 fields(Element value, String name) {
        return new Asn1(value.as(Tag.SEQUENCE, name), name);
    }

    /** For a SET, or an implicitly tagged SEQUENCE or SET. */
    static Asn1 members(Element value, String name) {
        return new Asn1(value, name);
    }

    boolean hasNext() {
        return next != null;
    }

    boolean nextIs(Tag type) {
        return next != null && next.is(type);
    }

    Element any(String field) {
        Element taken = next;
        if (taken == null) {
            throw absent(field);
        }
        next = whole.after(taken);
        return taken;
    }

    Element next(Tag type, String field) {
        return any(field).as(type, field);
    }

    Asn1 sequence(String field) {
        return fields(any(field), field);
    }

    BigInteger integer(String field) {
        BigInteger number = next(Tag.INTEGER, field).integer();
        // Printing a number of megabytes would take minutes.
        if (number.bitLength() > 16_384) {
            throw new Malformed(Reason.LIMIT_EXCEEDED, "a shorter " + field, number.bitLength() + " bits");
        }
        return number;
    }

    ASN1ObjectIdentifier oid(String field) {
        return next(Tag.OBJECT_IDENTIFIER, field).oid();
    }

    byte[] octets(String field) {
        return next(Tag.OCTET_STRING, field).octets();
    }

    @Nullable
    Element optional(int tag) {
        return next != null && next.hasContextTag(tag) ? any("") : null;
    }

    Element explicit(int tag, String field) {
        Element tagged = optional(tag);
        if (tagged == null) {
            throw absent(field);
        }
        return tagged.explicit();
    }

    /** Takes the version, if there is one, and tells whether it is this. */
    boolean hasVersion(int wanted) {
        Element tagged = optional(0);
        return tagged != null
                && tagged.explicit().as(Tag.INTEGER, "version").integer().equals(BigInteger.valueOf(wanted));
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
        // What has members is a later field, which salvaging can still read.
        if (next != null && next.isConstructed()) {
            throw absent(field);
        }
        if (nextIs(Tag.UTC_TIME)) {
            return Times.seconds(true, any(field).octets(), field);
        }
        long time = generalizedTime(field);
        flaws.require(time >= 2_524_608_000L, Reason.TIME_ENCODING, "UTCTime before 2050", "GeneralizedTime");
        return time;
    }

    long generalizedTime(String field) {
        return Times.seconds(false, next(Tag.GENERALIZED_TIME, field).octets(), field);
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

    private Malformed absent(String field) {
        return new Malformed(Reason.MALFORMED, field + " in " + name, "none");
    }

    private Malformed unended() {
        return new Malformed(Reason.MALFORMED, "the end of " + name, "another field");
    }
}
