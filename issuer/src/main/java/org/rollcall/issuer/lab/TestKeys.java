package org.rollcall.issuer.lab;

import java.math.BigInteger;
import java.security.KeyPair;
import java.security.interfaces.RSAPrivateCrtKey;
import java.security.spec.RSAPrivateCrtKeySpec;
import java.util.ArrayList;
import java.util.List;
import org.rollcall.issuer.Keys;
import org.rollcall.rpki.object.RsaKey;

/** Distinct RSA keys, made quickly from pairs in a pool of primes. Any two that share a prime give each other away. */
public final class TestKeys {
    private static final List<BigInteger> PRIMES = new ArrayList<>();
    private static int first;
    private static int second;

    private TestKeys() {}

    public static KeyPair next() {
        BigInteger[] pair = nextPair();
        BigInteger p = pair[0].max(pair[1]);
        BigInteger q = pair[0].min(pair[1]);
        BigInteger n = p.multiply(q);
        if (n.bitLength() != RsaKey.BITS) {
            return next();
        }
        BigInteger pLess = p.subtract(BigInteger.ONE);
        BigInteger qLess = q.subtract(BigInteger.ONE);
        BigInteger d = RsaKey.EXPONENT.modInverse(pLess.multiply(qLess));
        return Keys.of(
                new RSAPrivateCrtKeySpec(n, RsaKey.EXPONENT, d, p, q, d.mod(pLess), d.mod(qLess), q.modInverse(p)));
    }

    private static synchronized BigInteger[] nextPair() {
        if (++second >= first) {
            first++;
            second = 0;
        }
        if (first >= PRIMES.size()) {
            RSAPrivateCrtKey donor = (RSAPrivateCrtKey) Keys.fresh().getPrivate();
            PRIMES.addAll(List.of(donor.getPrimeP(), donor.getPrimeQ()));
        }
        return new BigInteger[] {PRIMES.get(first), PRIMES.get(second)};
    }
}
