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
        int[] groups = new int[8];
        int gapEnd = 0;
        int gap = 1;
        for (int i = 0, zeros = 0; i < groups.length; i++) {
            groups[i] = (int) ((i < 4 ? high : low) >>> 48 - i % 4 * 16 & 0xffff);
            zeros = groups[i] == 0 ? zeros + 1 : 0;
            if (zeros > gap) {
                gap = zeros;
                gapEnd = i + 1;
            }
        }
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < groups.length; i++) {
            if (i == gapEnd - gap) {
                text.append("::");
            } else if (i < gapEnd - gap || i >= gapEnd) {
                text.append(i == 0 || i == gapEnd ? "" : ":").append(Integer.toHexString(groups[i]));
            }
        }
        return text.toString();
    }
}
