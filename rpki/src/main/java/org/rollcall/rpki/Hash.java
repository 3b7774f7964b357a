package org.rollcall.rpki;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** A SHA-256 value. */
public record Hash(long a, long b, long c, long d) {
    public static final int LENGTH = 32;
    public static final Hash NONE = new Hash(0, 0, 0, 0);

    /** The JDK's own uses the processor's instructions only once its second compiler has run, which a short command goes without. */
    private static final ThreadLocal<MessageDigest> NATIVE = ThreadLocal.withInitial(Hash::nativeDigest);

    /** The collector waits while native code reads an array. */
    private static final int NATIVE_BYTES = 8 << 20;

    public static Hash of(byte[] content) {
        return fromBytes((NativeCrypto.isLoaded() && content.length <= NATIVE_BYTES ? NATIVE.get() : digest("SHA-256"))
                .digest(content));
    }

    private static MessageDigest nativeDigest() {
        try {
            return MessageDigest.getInstance("SHA-256", NativeCrypto.provider().orElseThrow());
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("the Corretto provider has no SHA-256", e);
        }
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
