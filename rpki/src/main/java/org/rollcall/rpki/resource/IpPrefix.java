package org.rollcall.rpki.resource;

import java.math.BigInteger;

/** An address prefix whose host bits are zero. */
public record IpPrefix(Family family, BigInteger address, int length) {
    public Range range() {
        return new Range(
                address,
                address.add(BigInteger.ONE.shiftLeft(family.bits() - length)).subtract(BigInteger.ONE));
    }

    @Override
    public String toString() {
        return family.format(address) + "/" + length;
    }
}
