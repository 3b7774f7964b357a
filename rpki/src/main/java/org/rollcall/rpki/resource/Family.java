package org.rollcall.rpki.resource;

import java.math.BigInteger;

/** A kind of Internet number resource. */
public enum Family {
    IPV4(32),
    IPV6(128),
    ASN(32);

    private final int bits;

    Family(int bits) {
        this.bits = bits;
    }

    public int bits() {
        return bits;
    }

    /** One number as people write it; IPv6 as in RFC 5952. */
    public String format(BigInteger value) {
        long low = value.longValue();
        return switch (this) {
            case ASN -> "AS" + low;
            case IPV4 -> (low >> 24 & 255) + "." + (low >> 16 & 255) + "." + (low >> 8 & 255) + "." + (low & 255);
            case IPV6 -> formatV6(value.shiftRight(64).longValue(), low);
        };
    }

    private static String formatV6(long high, long low) {
        StringBuilder groups = new StringBuilder(":");
        for (int i = 0; i < 8; i++) {
            groups.append(Long.toHexString((i < 4 ? high : low) >>> 48 - i % 4 * 16 & 0xffff))
                    .append(':');
        }
        for (int zeros = 8; zeros >= 2; zeros--) {
            int at = groups.indexOf(":" + "0:".repeat(zeros));
            if (at >= 0) {
                int end = at + 2 * zeros + 1;
                return groups.substring(Math.min(1, at), at) + "::"
                        + groups.substring(end, Math.max(end, groups.length() - 1));
            }
        }
        return groups.substring(1, groups.length() - 1);
    }
}
