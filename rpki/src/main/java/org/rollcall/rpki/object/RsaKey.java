package org.rollcall.rpki.object;

import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.Provider;
import java.security.spec.RSAPublicKeySpec;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import javax.crypto.Cipher;
import org.bouncycastle.util.BigIntegers;
import org.rollcall.rpki.Hash;
import org.rollcall.rpki.NativeCrypto;

/**
 * An RSA key as RFC 7935 §3 allows it. It verifies a digest rather than a message, so that an object's bytes need not
 * be kept until its issuer's key is known.
 */
public final class RsaKey {
    public static final BigInteger EXPONENT = BigInteger.valueOf(65_537);
    public static final int BITS = 2048;
    private static final String RAW = "RSA/ECB/NoPadding";
    private static final int LENGTH = BITS / 8;
    private static final byte[] PADDING =
            HexFormat.of().parseHex("0001" + "ff".repeat(202) + "003031300d060960864801650304020105000420");
    /** Loading the native library is slow, so it waits until there have been a few verifications. */
    private static final int WORTH_LOADING = 8;

    private static final AtomicInteger IN_JAVA = new AtomicInteger();

    private static final ThreadLocal<Engine> ENGINE = ThreadLocal.withInitial(RsaKey::newEngine);

    private final BigInteger modulus;
    /** One thread's native ciphers. Importing a key costs a third of a verification, and a CA's key takes turns with its EEs'. */
    private static final class Engine {
        private final KeyFactory keys;
        private Keyed latest;
        private Keyed other;

        private record Keyed(Cipher cipher, BigInteger modulus) {}

        Engine(Provider provider) throws GeneralSecurityException {
            keys = KeyFactory.getInstance("RSA", provider);
            latest = new Keyed(Cipher.getInstance(RAW, provider), BigInteger.ZERO);
            other = new Keyed(Cipher.getInstance(RAW, provider), BigInteger.ZERO);
        }

        byte[] raise(BigInteger signature, BigInteger modulus) throws GeneralSecurityException {
            Keyed chosen = latest.modulus.equals(modulus) ? latest : other;
            other = chosen == latest ? other : latest;
            // A cipher that has failed must be set up again.
            latest = new Keyed(chosen.cipher, BigInteger.ZERO);
            if (!chosen.modulus.equals(modulus)) {
                chosen.cipher.init(Cipher.ENCRYPT_MODE, keys.generatePublic(new RSAPublicKeySpec(modulus, EXPONENT)));
            }
            byte[] message = chosen.cipher.doFinal(BigIntegers.asUnsignedByteArray(LENGTH, signature));
            latest = new Keyed(chosen.cipher, modulus);
            return message;
        }
    }

    public RsaKey(BigInteger modulus) {
        this.modulus = modulus;
    }

    /** The Corretto provider, where its native library loads; elsewhere the JDK does the work. */
    public static Optional<Provider> fastProvider() {
        return NativeCrypto.provider();
    }

    /** RFC 8017 §8.2.2: the whole encoded message is compared, never parsed. */
    public boolean verifies(SignedDigest signed) {
        if (modulus.bitLength() != BITS
                || !modulus.testBit(0)
                || signed.signature().compareTo(modulus) >= 0) {
            return false;
        }
        byte[] wanted = Arrays.copyOf(PADDING, LENGTH);
        System.arraycopy(signed.digest().bytes(), 0, wanted, PADDING.length, Hash.LENGTH);
        // Other threads go on in Java while one loads it.
        boolean fast = NativeCrypto.isLoaded()
                || (IN_JAVA.incrementAndGet() == WORTH_LOADING
                        && NativeCrypto.provider().isPresent());
        try {
            return Arrays.equals(
                    wanted, fast ? ENGINE.get().raise(signed.signature(), modulus) : raiseInJava(signed.signature()));
        } catch (GeneralSecurityException e) {
            return false;
        }
    }

    byte[] raiseInJava(BigInteger signature) {
        return BigIntegers.asUnsignedByteArray(LENGTH, signature.modPow(EXPONENT, modulus));
    }

    private static Engine newEngine() {
        try {
            return new Engine(NativeCrypto.provider().orElseThrow());
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("the Corretto provider has no RSA", e);
        }
    }
}
