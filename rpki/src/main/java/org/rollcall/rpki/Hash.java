package org.rollcall.rpki;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import org.bouncycastle.util.Pack;

/** A SHA-256 value. */
public record Hash(long a, long b, long c, long d) {
    public static final int LENGTH = 32;
    public static final Hash NONE = new Hash(0, 0, 0, 0);

    public static Hash of(byte[] content) {
        return fromBytes(Digests.SHA256.of(content));
    }

    public static Hash fromBytes(byte[] value) {
        return new Hash(
                Pack.bigEndianToLong(value, 0),
                Pack.bigEndianToLong(value, 8),
                Pack.bigEndianToLong(value, 16),
                Pack.bigEndianToLong(value, 24));
    }

    public static MessageDigest digest(String algorithm) {
        try {
            return MessageDigest.getInstance(algorithm);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JDK has " + algorithm, e);
        }
    }

    public byte[] bytes() {
        return Pack.longToBigEndian(new long[] {a, b, c, d});
    }

    @Override
    public String toString() {
        return HexFormat.of().formatHex(bytes());
    }
}
