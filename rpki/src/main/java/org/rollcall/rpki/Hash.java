package org.rollcall.rpki;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** A SHA-256 value. */
public record Hash(long a, long b, long c, long d) {
    public static final int LENGTH = 32;
    public static final Hash NONE = new Hash(0, 0, 0, 0);

    public static Hash of(byte[] content) {
        return fromBytes(Digests.SHA256.of(content));
    }

    public static Hash fromBytes(byte[] value) {
        ByteBuffer buffer = ByteBuffer.wrap(value);
        return new Hash(buffer.getLong(), buffer.getLong(), buffer.getLong(), buffer.getLong());
    }

    public static MessageDigest digest(String algorithm) {
        try {
            return MessageDigest.getInstance(algorithm);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JDK has " + algorithm, e);
        }
    }

    public byte[] bytes() {
        return ByteBuffer.allocate(LENGTH)
                .putLong(a)
                .putLong(b)
                .putLong(c)
                .putLong(d)
                .array();
    }

    @Override
    public String toString() {
        return HexFormat.of().formatHex(bytes());
    }
}
