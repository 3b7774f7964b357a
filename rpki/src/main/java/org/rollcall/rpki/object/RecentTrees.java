package org.rollcall.rpki.object;

import java.util.Arrays;
import org.bouncycastle.asn1.ASN1Primitive;
import org.bouncycastle.asn1.BERTags;
import org.jspecify.annotations.Nullable;

/**
 * The small SEQUENCEs that one thread has lately built, found by their bytes. A CA's files come one after another, and repeat
 * most of their algorithms, attributes and extensions. Trees do not change, so objects can share them.
 */
final class RecentTrees {
    static final int LONGEST = 200;
    private static final int SLOTS = 256;
    private static final ThreadLocal<RecentTrees> OWN = ThreadLocal.withInitial(RecentTrees::new);

    private final byte[][] encodings = new byte[SLOTS][];
    private final ASN1Primitive[] trees = new ASN1Primitive[SLOTS];

    static RecentTrees own() {
        return OWN.get();
    }

    @Nullable
    ASN1Primitive find(byte[] bytes, int from, int to) {
        int slot = slot(bytes, from, to);
        byte[] known = encodings[slot];
        return known != null && Arrays.equals(known, 0, known.length, bytes, from, to) ? trees[slot] : null;
    }

    void keep(byte[] bytes, int from, int to, ASN1Primitive tree) {
        int slot = slot(bytes, from, to);
        encodings[slot] = Arrays.copyOfRange(bytes, from, to);
        trees[slot] = tree;
    }

    /** By its kind, which its length and first OID tell, so that values which never recur push out only each other. */
    private static int slot(byte[] bytes, int from, int to) {
        int length = to - from;
        int oid = length > 3 && bytes[from + 2] == BERTags.OBJECT_IDENTIFIER ? bytes[from + 3] & 0x7f : 0;
        int lastOfOid = Math.min(to, from + 4 + oid) - 1;
        return (length * 31 + bytes[lastOfOid]) * 0x9e3779b9 >>> 24;
    }
}
