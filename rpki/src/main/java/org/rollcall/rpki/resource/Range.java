package org.rollcall.rpki.resource;

import java.math.BigInteger;

/** The numbers from low to high, both included. */
public record Range(BigInteger low, BigInteger high) {
    /** The number of host bits if this range is one prefix, else -1. */
    public int hostBits() {
        BigInteger differing = low.xor(high);
        int bits = differing.bitLength();
        return differing.bitCount() == bits && low.and(differing).signum() == 0 ? bits : -1;
    }

    public String format(Family family) {
        if (family == Family.ASN) {
            return family.format(low) + (low.equals(high) ? "" : "-" + family.format(high));
        }
        int hostBits = hostBits();
        return family.format(low) + (hostBits < 0 ? "-" + family.format(high) : "/" + (family.bits() - hostBits));
    }
}
