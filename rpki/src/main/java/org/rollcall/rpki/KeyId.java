package org.rollcall.rpki;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** A key identifier (RFC 6487 §4.8.2), in lower-case hex. */
public record KeyId(String hex) implements Comparable<KeyId> {
    public static final KeyId NONE = new KeyId("");

    /** An object has four identifiers, and Java 17's HexFormat is slow. */
    private static final byte[] DIGITS = "0123456789abcdef".getBytes(ISO_8859_1);

    public static KeyId fromBytes(byte[] identifier) {
        byte[] hex = new byte[2 * identifier.length];
        for (int i = 0; i < identifier.length; i++) {
            hex[2 * i] = DIGITS[identifier[i] >> 4 & 15];
            hex[2 * i + 1] = DIGITS[identifier[i] & 15];
        }
        return new KeyId(new String(hex, ISO_8859_1));
    }

    public static KeyId ofKey(byte[] subjectPublicKey) {
        return fromBytes(Digests.SHA1.of(subjectPublicKey));
    }

    public byte[] bytes() {
        byte[] digits = hex.getBytes(ISO_8859_1);
        if (digits.length % 2 != 0) {
            throw new IllegalArgumentException("an odd number of hexadecimal digits");
        }
        byte[] identifier = new byte[digits.length / 2];
        for (int i = 0; i < identifier.length; i++) {
            identifier[i] =
                    (byte) (HexFormat.fromHexDigit(digits[2 * i]) << 4 | HexFormat.fromHexDigit(digits[2 * i + 1]));
        }
        return identifier;
    }

    /** Written out, since the generated one is slow without Java's second compiler. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof KeyId that && hex.equals(that.hex);
    }

    @Override
    public int hashCode() {
        return hex.hashCode();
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
