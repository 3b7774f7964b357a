package org.rollcall.rpki.object;

import java.util.Arrays;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.jspecify.annotations.Nullable;

/** The identifiers that were lately read, found by their bytes. Each object has some thirty, and all objects the same. */
final class RecentOids {
    /** Threads share it without a lock, since an entry does not change and a lost one is only made again. */
    private static final @Nullable Entry[] SLOTS = new Entry[1024];

    private record Entry(byte[] contents, ASN1ObjectIdentifier oid) {}

    private RecentOids() {}

    static ASN1ObjectIdentifier of(byte[] bytes, int from, int end) {
        int hash = 0;
        for (int i = from; i < end; i++) {
            hash = 37 * hash + bytes[i];
        }
        int slot = hash & (SLOTS.length - 1);
        Entry entry = SLOTS[slot];
        if (entry == null || !Arrays.equals(entry.contents, 0, entry.contents.length, bytes, from, end)) {
            byte[] contents = Arrays.copyOfRange(bytes, from, end);
            entry = new Entry(contents, ASN1ObjectIdentifier.fromContents(contents));
            SLOTS[slot] = entry;
        }
        return entry.oid;
    }
}
