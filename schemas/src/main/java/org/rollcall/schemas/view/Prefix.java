package org.rollcall.schemas.view;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** An IP prefix, left-aligned in 128 bits. */
public record Prefix(boolean v6, long high, long low, int length) implements Comparable<Prefix> {
    private static final Pattern V6 = Pattern.compile("[0-9A-Fa-f]*:[0-9A-Fa-f:.]+");

    /** Reads a prefix, or an address as the prefix of that one host. Host bits are cleared. */
    public static Optional<Prefix> parse(String text) {
        int slash = text.indexOf('/');
        String address = slash < 0 ? text : text.substring(0, slash);
        boolean v6 = address.indexOf(':') >= 0;
        try {
            int length = slash < 0 ? (v6 ? 128 : 32) : Integer.parseUnsignedInt(text.substring(slash + 1));
            ByteBuffer bits = v6 ? v6Bits(address) : v4Bits(address);
            return length < 0 || length > (v6 ? 128 : 32)
                    ? Optional.empty()
                    : Optional.of(new Prefix(
                            v6, bits.getLong(0) & mask(length), bits.getLong(8) & mask(length - 64), length));
        } catch (IllegalArgumentException | UnknownHostException e) {
            return Optional.empty();
        }
    }

    private static ByteBuffer v4Bits(String address) {
        ByteBuffer bits = ByteBuffer.allocate(16);
        for (int octet = 0, from = 0; octet < 4; octet++) {
            int end = octet < 3 ? address.indexOf('.', from) : address.length();
            int value = end < 0 ? -1 : Integer.parseUnsignedInt(address, from, end, 10);
            if (value < 0 || value > 255) {
                throw new IllegalArgumentException(address);
            }
            bits.put((byte) value);
            from = end + 1;
        }
        return bits;
    }

    /** Groups that end in "::", as nearly every prefix does; null for any other form. */
    private static @Nullable ByteBuffer leadingGroups(String address) {
        ByteBuffer bits = ByteBuffer.allocate(16);
        int group = 0;
        int digits = 0;
        for (int i = 0; i < address.length() - 1; i++) {
            char c = address.charAt(i);
            if (c == ':' && digits > 0 && bits.position() < 14) {
                bits.putShort((short) group);
                group = 0;
                digits = 0;
            } else if (HexFormat.isHexDigit(c) && ++digits <= 4) {
                group = group << 4 | HexFormat.fromHexDigit(c);
            } else {
                return null;
            }
        }
        return address.endsWith("::") ? bits : null;
    }

    // In brackets, the JDK reads a literal and never asks a name server.
    private static ByteBuffer v6Bits(String address) throws UnknownHostException {
        ByteBuffer usual = leadingGroups(address);
        if (usual != null) {
            return usual;
        }
        if (!V6.matcher(address).matches()) {
            throw new IllegalArgumentException(address);
        }
        byte[] bytes = InetAddress.getByName("[" + address + "]").getAddress();
        return bytes.length == 16
                ? ByteBuffer.wrap(bytes)
                : ByteBuffer.allocate(16).putShort(10, (short) -1).put(12, bytes);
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
        return (gapEnd == 0 ? groups(0, 8) : groups(0, gapEnd - gap) + "::" + groups(gapEnd, 8)) + "/" + length;
    }

    private int group(int index) {
        return (int) ((index < 4 ? high : low) >>> 48 - index % 4 * 16 & 0xffff);
    }

    private String groups(int from, int to) {
        StringJoiner text = new StringJoiner(":");
        for (int i = from; i < to; i++) {
            text.add(Integer.toHexString(group(i)));
        }
        return text.toString();
    }
}
