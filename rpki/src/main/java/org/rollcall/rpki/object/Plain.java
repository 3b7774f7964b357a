package org.rollcall.rpki.object;

import static org.bouncycastle.asn1.BERTags.BIT_STRING;
import static org.bouncycastle.asn1.BERTags.BOOLEAN;
import static org.bouncycastle.asn1.BERTags.CONSTRUCTED;
import static org.bouncycastle.asn1.BERTags.CONTEXT_SPECIFIC;
import static org.bouncycastle.asn1.BERTags.GENERALIZED_TIME;
import static org.bouncycastle.asn1.BERTags.IA5_STRING;
import static org.bouncycastle.asn1.BERTags.INTEGER;
import static org.bouncycastle.asn1.BERTags.NULL;
import static org.bouncycastle.asn1.BERTags.OBJECT_IDENTIFIER;
import static org.bouncycastle.asn1.BERTags.OCTET_STRING;
import static org.bouncycastle.asn1.BERTags.PRINTABLE_STRING;
import static org.bouncycastle.asn1.BERTags.PRIVATE;
import static org.bouncycastle.asn1.BERTags.SEQUENCE;
import static org.bouncycastle.asn1.BERTags.SET;
import static org.bouncycastle.asn1.BERTags.UTC_TIME;
import static org.bouncycastle.asn1.BERTags.UTF8_STRING;

/** Knows the elements that are well formed beyond doubt. It refuses nothing: any other is for Bouncy Castle to judge. */
final class Plain {
    private static final int OID_OCTETS = 32;

    private Plain() {}

    /** The contents lie between the two indexes. Those of a constructed element are not looked at. */
    static boolean is(int tag, byte[] bytes, int from, int end) {
        int length = end - from;
        return switch (tag) {
            case CONSTRUCTED | SEQUENCE, CONSTRUCTED | SET -> true;
            case OCTET_STRING, UTF8_STRING, PRINTABLE_STRING, IA5_STRING -> true;
            case BOOLEAN -> length == 1;
            case NULL -> length == 0;
            // X.690 §8.3.2.
            case INTEGER -> length == 1 || (length > 1 && bytes[from] != bytes[from + 1] >> 7);
            // X.690 §8.6.2.
            case BIT_STRING -> length > 0 && (bytes[from] & 0xff) < (length == 1 ? 1 : Byte.SIZE);
            case OBJECT_IDENTIFIER -> length > 0 && length <= OID_OCTETS && isOid(bytes, from, end);
            case UTC_TIME, GENERALIZED_TIME -> Times.isOrdinary(tag == UTC_TIME, bytes, from, end);
            default -> (tag & PRIVATE) == CONTEXT_SPECIFIC;
        };
    }

    /** X.690 §8.19.2: no number starts with 0x80, and the last one ends. */
    private static boolean isOid(byte[] bytes, int from, int end) {
        boolean starts = true;
        for (int i = from; i < end; i++) {
            if (starts && bytes[i] == (byte) 0x80) {
                return false;
            }
            starts = bytes[i] >= 0;
        }
        return starts;
    }
}
