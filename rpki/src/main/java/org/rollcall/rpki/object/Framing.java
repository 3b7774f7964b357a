package org.rollcall.rpki.object;

import java.util.Arrays;
import org.rollcall.rpki.Limits;

/** Walks tags and lengths without recursion, so that hostile nesting is refused before anything is read. */
final class Framing {
    private static final int INDEFINITE = -1;
    private final byte[] bytes;
    private int at;
    private boolean der = true;
    private boolean plain = true;

    /** How bytes are encoded. */
    enum Form {
        /** Every element is {@link Plain}. */
        PLAIN_DER,
        /** The framing is DER's (X.690 §10.1, §10.2). */
        DER,
        BER
    }

    private Framing(byte[] bytes) {
        this.bytes = bytes;
    }

    static Form of(byte[] bytes) {
        return new Framing(bytes).walk();
    }

    /** The bytes of the element that these child indexes lead to. The framing must have been walked already. */
    static byte[] element(byte[] bytes, int... path) {
        Framing framing = new Framing(bytes);
        for (int index : path) {
            framing.next();
            framing.length();
            for (int i = 0; i < index; i++) {
                framing.skip();
            }
        }
        int start = framing.at;
        framing.skip();
        return Arrays.copyOfRange(bytes, start, framing.at);
    }

    private void skip() {
        int open = 0;
        do {
            int tag = next();
            int length = length();
            if (length == INDEFINITE) {
                open++;
            } else if (tag == 0 && length == 0) {
                open--;
            } else {
                at += length;
            }
        } while (open > 0);
    }

    private Form walk() {
        int[] ends = new int[4];
        int depth = 0;
        int elements = 0;
        do {
            int tag = next();
            if ((tag & 0x1f) == 0x1f) {
                throw malformed("a tag number below 31");
            }
            int length = length();
            if (++elements > Limits.ASN1_ELEMENTS) {
                throw new Malformed(
                        Reason.LIMIT_EXCEEDED, "at most " + Limits.ASN1_ELEMENTS + " ASN.1 elements", "more");
            }
            plain = plain && length != INDEFINITE && Plain.is(tag, bytes, at, at + length);
            if (tag == 0 && length == 0 && depth > 0 && ends[depth - 1] == INDEFINITE) {
                depth--;
            } else if ((tag & 0x20) != 0) {
                if (depth == Limits.ASN1_NESTING) {
                    throw new Malformed(Reason.LIMIT_EXCEEDED, "ASN.1 nesting of at most " + depth, "more");
                }
                ends = depth < ends.length ? ends : Arrays.copyOf(ends, 4 * depth);
                der &= tag >= 0x40 || tag == 0x30 || tag == 0x31;
                ends[depth++] = length == INDEFINITE ? INDEFINITE : at + length;
            } else if (length == INDEFINITE) {
                throw malformed("a definite length");
            } else {
                at += length;
            }
            while (depth > 0 && ends[depth - 1] != INDEFINITE && at >= ends[depth - 1]) {
                if (at > ends[--depth]) {
                    throw malformed("an element that ends inside its parent");
                }
            }
        } while (depth > 0);
        if (at != bytes.length) {
            throw malformed("nothing after the object");
        }
        return der ? (plain ? Form.PLAIN_DER : Form.DER) : Form.BER;
    }

    private int length() {
        int first = next();
        if (first == 0x80) {
            der = false;
            return INDEFINITE;
        }
        long length = first;
        if (first > 0x80) {
            length = 0;
            for (int i = 0; i < first - 0x80 && length <= bytes.length; i++) {
                length = length << 8 | next();
                der &= length != 0;
            }
            der &= length >= 0x80;
        }
        if (length > bytes.length - at) {
            throw new Malformed(
                    Reason.MALFORMED,
                    "a length within the file",
                    "one at byte " + at + " that runs past the end at " + bytes.length + ", as if cut short");
        }
        return (int) length;
    }

    private int next() {
        if (at >= bytes.length) {
            throw new Malformed(Reason.MALFORMED, "more ASN.1", "the end, after " + bytes.length + " bytes");
        }
        return bytes[at++] & 0xff;
    }

    private Malformed malformed(String wanted) {
        return new Malformed(Reason.MALFORMED, wanted, "otherwise at byte " + at + " of " + bytes.length);
    }
}
