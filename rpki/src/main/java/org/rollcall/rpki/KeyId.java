package org.rollcall.rpki;

import java.util.HexFormat;

/** A key identifier (RFC 6487 §4.8.2), in lower-case hex. */
public record KeyId(String hex) implements Comparable<KeyId> {
    public static final KeyId NONE = new KeyId("");

    public static KeyId fromBytes(byte[] identifier) {
        return new KeyId(HexFormat.of().formatHex(identifier));
    }

    public static KeyId ofKey(byte[] subjectPublicKey) {
        return fromBytes(Hash.digest("SHA-1").digest(subjectPublicKey));
    }

    public byte[] bytes() {
        return HexFormat.of().parseHex(hex);
    }

    @Override
    public int compareTo(KeyId other) {
        return hex.compareTo(other.hex);
    }

    @Override
    public String toString() {
        return hex;
    }
}
