package org.rollcall.rpki.object;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.math.BigInteger;
import java.util.Arrays;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.ASN1OctetString;
import org.bouncycastle.asn1.ASN1Primitive;
import org.bouncycastle.asn1.ASN1String;
import org.bouncycastle.asn1.ASN1TaggedObject;
import org.bouncycastle.asn1.BERTags;
import org.jspecify.annotations.Nullable;

/** One element of a well-formed encoding with definite lengths, read where it lies. {@link Asn1#parse} makes sure of that form. */
final class Element {
    static final Element NULL = new Element(new byte[] {BERTags.NULL, 0}, 0);
    static final Element EMPTY_SEQUENCE = new Element(new byte[] {BERTags.CONSTRUCTED | BERTags.SEQUENCE, 0}, 0);

    private final byte[] bytes;
    private final int tag;
    private final int start;
    private final int from;
    private final int end;

    Element(byte[] bytes, int start) {
        int at = start + 2;
        int length = bytes[start + 1] & 0xff;
        if (length > 0x80) {
            int octets = length - 0x80;
            for (length = 0; octets > 0; octets--) {
                length = length << 8 | (bytes[at++] & 0xff);
            }
        }
        this.bytes = bytes;
        this.tag = bytes[start] & 0xff;
        this.start = start;
        this.from = at;
        this.end = at + length;
    }

    boolean is(Tag type) {
        return tag == type.octet;
    }

    boolean isConstructed() {
        return (tag & BERTags.CONSTRUCTED) != 0;
    }

    boolean hasContextTag(int number) {
        return (tag & ~BERTags.CONSTRUCTED) == (BERTags.CONTEXT_SPECIFIC | number);
    }

    Element as(Tag type, String name) {
        if (tag != type.octet) {
            throw notA(type.title, name);
        }
        return this;
    }

    Element asTagged(String name) {
        if (tag < BERTags.APPLICATION) {
            throw notA("TaggedObject", name);
        }
        return this;
    }

    private Malformed notA(String type, String name) {
        return new Malformed(
                Reason.MALFORMED,
                name + " as " + type,
                tree().getClass().getSimpleName().replaceFirst("^(ASN1|DER|DL|BER)", ""));
    }

    /** The first member of a constructed element. */
    @Nullable
    Element first() {
        if (!isConstructed()) {
            throw new Malformed(Reason.MALFORMED, "elements inside " + tagName(), "plain octets");
        }
        return from < end ? new Element(bytes, from) : null;
    }

    @Nullable
    Element after(Element member) {
        return member.end < end ? new Element(bytes, member.end) : null;
    }

    /** The number of members. */
    int size() {
        int size = 0;
        for (Element member = first(); member != null; member = after(member)) {
            size++;
        }
        return size;
    }

    /** What an explicit tag holds (X.690 §8.14.3). */
    Element explicit() {
        Element only = first();
        if (only == null || only.end < end) {
            throw new Malformed(Reason.MALFORMED, "one element inside " + tagName(), size());
        }
        return only;
    }

    private String tagName() {
        return "[" + (tag & 0x1f) + "]";
    }

    /** The contents of an OCTET STRING, or of any other primitive element. BER lets an implicitly tagged one come in pieces. */
    byte[] octets() {
        return !isConstructed()
                ? Arrays.copyOfRange(bytes, from, end)
                : ASN1OctetString.getInstance((ASN1TaggedObject) tree(), false).getOctets();
    }

    /** The value of any type of string. */
    String text(String name) {
        if (is(Tag.PRINTABLE_STRING) || is(Tag.IA5_STRING)) {
            return ascii();
        }
        if (tree() instanceof ASN1String string) {
            return string.getString();
        }
        throw notA("String", name);
    }

    /** The value of an IA5String, which may be implicitly tagged. */
    String ascii() {
        if (isConstructed()) {
            throw new Malformed(Reason.MALFORMED, "text inside " + tagName(), "elements");
        }
        return new String(bytes, from, end - from, ISO_8859_1);
    }

    boolean isTrue() {
        return is(Tag.BOOLEAN) && bytes[from] != 0;
    }

    BigInteger integer() {
        return new BigInteger(bytes, from, end - from);
    }

    ASN1ObjectIdentifier oid() {
        return RecentOids.of(bytes, from, end);
    }

    boolean isOid(ASN1ObjectIdentifier wanted) {
        return is(Tag.OBJECT_IDENTIFIER) && wanted.equals(oid());
    }

    /** The length of a BIT STRING. */
    int bitLength() {
        return Byte.SIZE * (end - from - 1) - bytes[from];
    }

    /** The value of a BIT STRING, with its unused bits cleared. */
    byte[] bits() {
        byte[] bits = Arrays.copyOfRange(bytes, from + 1, end);
        if (bits.length > 0) {
            bits[bits.length - 1] &= (byte) (0xff << bytes[from]);
        }
        return bits;
    }

    /** The value of a BIT STRING that holds a key or a signature. */
    byte[] wholeOctets(String name) {
        if (bytes[from] != 0) {
            throw new Malformed(Reason.MALFORMED, name + " in whole octets", bitLength() + " bits");
        }
        return bits();
    }

    byte[] encoded() {
        return Arrays.copyOfRange(bytes, start, end);
    }

    /** For whatever is rare. */
    ASN1Primitive tree() {
        return Asn1.tree(encoded());
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Element that && Arrays.equals(bytes, start, end, that.bytes, that.start, that.end);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(encoded());
    }
}
