package org.rollcall.rpki.object;

import java.math.BigInteger;
import org.rollcall.rpki.Hash;

/** A signature with the SHA-256 of what it signs: all that is needed to verify it later. */
public record SignedDigest(Hash digest, BigInteger signature) {
    static SignedDigest of(byte[] signed, byte[] signature) {
        // RFC 8017 §8.2.2: a signature of another length is invalid, and zero verifies under no key.
        return new SignedDigest(
                Hash.of(signed), signature.length == RsaKey.BITS / 8 ? new BigInteger(1, signature) : BigInteger.ZERO);
    }
}
