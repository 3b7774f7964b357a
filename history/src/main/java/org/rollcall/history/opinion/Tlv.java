package org.rollcall.history.opinion;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.rollcall.rpki.Hash;

/** A window on DER, read one value after another. A CCR has millions of values, so none becomes an object tree. */
final class Tlv {
    static final int INTEGER = 2;
    static final int BITS = 3;
    static final int OCTETS = 4;
    static final int OID = 6;
    static final int TIME = 0x18;
    static final int SEQUENCE = 0x30;
    static final int URI = 0x86;
    static final int TAGGED = 0xa0;

    private final byte[] der;
    private final int header;
    private final int start;
    private final int end;
    private int at;

    Tlv(byte[] der) {
        this(der, 0, 0, der.length);
    }

    private Tlv(byte[] der, int header, int start, int end) {
        this.der = der;
        this.header = header;
        this.start = start;
        this.end = end;
        at = start;
    }

    boolean hasNext() {
        return at < end;
    }

    /** -1 at the end. */
    int peek() {
        return hasNext() ? der[at] & 255 : -1;
    }

    Tlv next(int tag, String what) throws IOException {
        if (peek() != tag || at + 2 > end) {
            throw new IOException("wanted " + what + " at byte " + at);
        }
        int from = at + 2;
        long length = der[at + 1] & 255;
        if (length > 127) {
            int octets = (int) length - 128;
            length = octets == 0 || octets > 4 || from + octets > end
                    ? Long.MAX_VALUE
                    : new BigInteger(1, der, from, octets).longValue();
            from += octets;
        }
        if (length > end - from) {
            throw new IOException(what + " that starts at byte " + at + " is cut off, or is not DER");
        }
        Tlv value = new Tlv(der, at, from, from + (int) length);
        at = value.end;
        return value;
    }

    void finish(String what) throws IOException {
        if (hasNext()) {
            throw new IOException("unexpected bytes in " + what + ", at byte " + at);
        }
    }

    BigInteger integer(String what, int maxBits) throws IOException {
        Tlv value = next(INTEGER, what);
        BigInteger number = value.length() == 0 || value.length() > 32
                ? BigInteger.ONE.negate()
                : new BigInteger(der, value.start, value.length());
        if (number.signum() < 0 || number.bitLength() > maxBits) {
            throw new IOException(what + " at byte " + value.header + " is out of range");
        }
        return number;
    }

    String octets(String what, int length) throws IOException {
        Tlv value = next(OCTETS, what);
        if (value.length() != length) {
            throw new IOException(what + " at byte " + value.header + " does not have " + length + " octets");
        }
        return value.hex();
    }

    int length() {
        return end - start;
    }

    byte[] content() {
        return Arrays.copyOfRange(der, start, end);
    }

    byte[] whole() {
        return Arrays.copyOfRange(der, header, end);
    }

    String hex() {
        return HexFormat.of().formatHex(der, start, end);
    }

    /** The SHA-256 of the whole value, with its tag and length. */
    String digest() {
        MessageDigest digest = Hash.digest("SHA-256");
        digest.update(der, header, end - header);
        return HexFormat.of().formatHex(digest.digest());
    }

    static byte[] of(int tag, byte[]... parts) {
        return of(tag, Arrays.asList(parts));
    }

    static byte[] of(int tag, List<byte[]> parts) {
        int length = parts.stream().mapToInt(part -> part.length).sum();
        int octets = length < 128 ? 0 : (39 - Integer.numberOfLeadingZeros(length)) / 8;
        ByteBuffer out = ByteBuffer.allocate(2 + octets + length)
                .put((byte) tag)
                .put((byte) (octets == 0 ? length : 128 + octets));
        for (int i = octets - 1; i >= 0; i--) {
            out.put((byte) (length >> 8 * i));
        }
        parts.forEach(out::put);
        return out.array();
    }
}
