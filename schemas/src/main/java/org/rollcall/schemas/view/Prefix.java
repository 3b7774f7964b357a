package org.rollcall.schemas.view;

import static java.util.Comparator.comparing;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** An IP prefix, left-aligned in 128 bits. */
public record Prefix(boolean v6, long high, long low, int length) implements Comparable<Prefix> {
    private static final Pattern V6 = Pattern.compile("[0-9A-Fa-f]*:[0-9A-Fa-f:.]+");
    private static final Comparator<Prefix> ORDER = comparing(Prefix::v6)
            .thenComparing((x, y) -> Long.compareUnsigned(x.high, y.high))
            .thenComparing((x, y) -> Long.compareUnsigned(x.low, y.low))
            .thenComparingInt(Prefix::length);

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
        String[] octets = address.split("\\.", -1);
        ByteBuffer bits = ByteBuffer.allocate(16);
        for (String octet : octets) {
            int value = Integer.parseUnsignedInt(octet);
            if (octets.length != 4 || value < 0 || value > 255) {
                throw new IllegalArgumentException(address);
            }
            bits.put((byte) value);
        }
        return bits;
    }

    // In brackets, the JDK reads a literal and never asks a name server.
    private static ByteBuffer v6Bits(String address) throws UnknownHostException {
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
        return ORDER.compare(this, other);
    }

    /** IPv6 as in RFC 5952. */
    @Override
    public String toString() {
        if (!v6) {
            return (high >>> 56) + "." + (high >>> 48 & 255) + "." + (high >>> 40 & 255) + "." + (high >>> 32 & 255)
                    + "/" + length;
        }
        List<String> groups = new ArrayList<>();
        int bestEnd = 0;
        int best = 1;
        for (int i = 0, run = 0; i < 8; i++) {
            long group = (i < 4 ? high : low) >>> 48 - i % 4 * 16 & 0xffff;
            groups.add(Long.toHexString(group));
            run = group == 0 ? run + 1 : 0;
            if (run > best) {
                best = run;
                bestEnd = i + 1;
            }
        }
        return (bestEnd == 0
                        ? String.join(":", groups)
                        : String.join(":", groups.subList(0, bestEnd - best)) + "::"
                                + String.join(":", groups.subList(bestEnd, 8)))
                + "/" + length;
    }
}
