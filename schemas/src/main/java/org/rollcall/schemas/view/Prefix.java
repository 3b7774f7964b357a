package org.rollcall.schemas.view;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** An IP prefix, left-aligned in 128 bits. */
public record Prefix(boolean v6, long high, long low, int length) implements Comparable<Prefix> {
    private static final int TEXT_LENGTH = 43;
    private static final Pattern V6 = Pattern.compile("[0-9A-Fa-f]*:[0-9A-Fa-f:.]+");

    /** Reads a prefix, or an address as the prefix of that one host. Host bits are cleared. */
    public static Optional<Prefix> parse(String text) {
        int slash = text.indexOf('/');
        int end = slash < 0 ? text.length() : slash;
        boolean v6 = text.indexOf(':') >= 0;
        try {
            int length = slash < 0 ? (v6 ? 128 : 32) : Integer.parseUnsignedInt(text, slash + 1, text.length(), 10);
            Prefix host = v6 ? v6Host(text, end) : v4Host(text, end);
            return length < 0 || length > host.length ? Optional.empty() : Optional.of(host.widen(length));
        } catch (IllegalArgumentException | UnknownHostException e) {
            return Optional.empty();
        }
    }

    private static Prefix v4Host(String text, int last) {
        long bits = 0;
        for (int octet = 0, from = 0; octet < 4; octet++) {
            int end = octet < 3 ? text.indexOf('.', from) : last;
            int value = end < 0 || end > last ? -1 : Integer.parseUnsignedInt(text, from, end, 10);
            if (value < 0 || value > 255) {
                throw new IllegalArgumentException(text);
            }
            bits = bits << 8 | value;
            from = end + 1;
        }
        return new Prefix(false, bits << 32, 0, 32);
    }

    /** Groups that end in "::", as nearly every prefix does; null for any other form. */
    private static @Nullable Prefix leadingGroups(String text, int end) {
        long[] words = new long[2];
        long group = 0;
        for (int i = 0, digits = 0, groups = 0; i < end - 1; i++) {
            char c = text.charAt(i);
            if (c == ':' && digits > 0 && groups < 7) {
                words[groups / 4] |= group << 48 - groups % 4 * 16;
                groups++;
                group = 0;
                digits = 0;
            } else if (HexFormat.isHexDigit(c) && ++digits <= 4) {
                group = group << 4 | HexFormat.fromHexDigit(c);
            } else {
                return null;
            }
        }
        return text.startsWith("::", end - 2) ? new Prefix(true, words[0], words[1], 128) : null;
    }

    // In brackets, the JDK reads a literal and never asks a name server.
    private static Prefix v6Host(String text, int end) throws UnknownHostException {
        Prefix usual = leadingGroups(text, end);
        if (usual != null) {
            return usual;
        }
        String address = text.substring(0, end);
        if (!V6.matcher(address).matches()) {
            throw new IllegalArgumentException(address);
        }
        byte[] bytes = InetAddress.getByName("[" + address + "]").getAddress();
        ByteBuffer bits = bytes.length == 16
                ? ByteBuffer.wrap(bytes)
                : ByteBuffer.allocate(16).putShort(10, (short) -1).put(12, bytes);
        return new Prefix(true, bits.getLong(0), bits.getLong(8), 128);
    }

    private static long mask(int bits) {
        return bits <= 0 ? 0 : bits >= 64 ? -1 : -1L << 64 - bits;
    }

    /** The prefix of that length which contains this one. */
    public Prefix widen(int bits) {
        return new Prefix(v6, high & mask(bits), low & mask(bits - 64), bits);
    }

    /** Whether one of the two contains the other. */
    public boolean overlaps(Prefix other) {
        return overlaps(other.v6, other.high, other.low, other.length);
    }

    boolean overlaps(boolean otherV6, long otherHigh, long otherLow, int otherLength) {
        int common = Math.min(length, otherLength);
        return v6 == otherV6 && ((high ^ otherHigh) & mask(common)) == 0 && ((low ^ otherLow) & mask(common - 64)) == 0;
    }

    @Override
    public int compareTo(Prefix other) {
        if (v6 != other.v6) {
            return v6 ? 1 : -1;
        }
        if (high != other.high) {
            return Long.compareUnsigned(high, other.high);
        }
        return low != other.low ? Long.compareUnsigned(low, other.low) : Integer.compare(length, other.length);
    }

    /** IPv6 as in RFC 5952. */
    @Override
    public String toString() {
        if (!v6) {
            return (high >>> 56) + "." + (high >>> 48 & 255) + "." + (high >>> 40 & 255) + "." + (high >>> 32 & 255)
                    + "/" + length;
        }
        int gapEnd = 0;
        int gap = 1;
        for (int i = 0, zeros = 0; i < 8; i++) {
            zeros = group(i) == 0 ? zeros + 1 : 0;
            if (zeros > gap) {
                gap = zeros;
                gapEnd = i + 1;
            }
        }
        StringBuilder text = new StringBuilder(TEXT_LENGTH);
        if (gapEnd == 0) {
            groups(0, 8, text);
        } else {
            groups(0, gapEnd - gap, text);
            groups(gapEnd, 8, text.append("::"));
        }
        return text.append('/').append(length).toString();
    }

    private int group(int index) {
        return (int) ((index < 4 ? high : low) >>> 48 - index % 4 * 16 & 0xffff);
    }

    private void groups(int from, int to, StringBuilder text) {
        for (int i = from; i < to; i++) {
            if (i > from) {
                text.append(':');
            }
            for (int shift = 12; shift >= 0; shift -= 4) {
                if (group(i) >> shift != 0 || shift == 0) {
                    text.append(Character.forDigit(group(i) >> shift & 15, 16));
                }
            }
        }
    }
}
