package org.rollcall.rpki.object;

import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.Provider;
import java.security.PublicKey;
import java.security.Signature;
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
    private static final int LENGTH = BITS / 8;
    private static final byte[] PADDING =
            HexFormat.of().parseHex("0001" + "ff".repeat(202) + "003031300d060960864801650304020105000420");
    /** Loading the native library is slow, so it waits until there have been a few verifications. */
    private static final int WORTH_LOADING = 8;

    private static final AtomicInteger IN_JAVA = new AtomicInteger();

    private static final ThreadLocal<Engine> ENGINE = ThreadLocal.withInitial(RsaKey::newEngine);

    private final BigInteger modulus;

    /** One thread's native code. Importing a key costs a third of a verification, so the cipher keeps its CA's. */
    private static final class Engine {
        private final KeyFactory keys;
        private final Cipher cipher;
        private final Signature verifier;
        private BigInteger kept = BigInteger.ZERO;

        Engine(Provider provider) throws GeneralSecurityException {
            keys = KeyFactory.getInstance("RSA", provider);
            cipher = Cipher.getInstance("RSA/ECB/NoPadding", provider);
            verifier = Signature.getInstance("SHA256withRSA", provider);
        }

        byte[] raise(BigInteger signature, BigInteger modulus) throws GeneralSecurityException {
            boolean same = kept.equals(modulus);
            // A cipher that has failed must be set up again.
            kept = BigInteger.ZERO;
            if (!same) {
                cipher.init(Cipher.ENCRYPT_MODE, key(modulus));
            }
            byte[] message = cipher.doFinal(BigIntegers.asUnsignedByteArray(LENGTH, signature));
            kept = modulus;
            return message;
        }

        boolean verifies(byte[] message, byte[] signature, BigInteger modulus) throws GeneralSecurityException {
            verifier.initVerify(key(modulus));
            verifier.update(message);
            return verifier.verify(signature);
        }

        private PublicKey key(BigInteger modulus) throws GeneralSecurityException {
            return keys.generatePublic(new RSAPublicKeySpec(modulus, EXPONENT));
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
        if (!isUsable() || signed.signature().compareTo(modulus) >= 0) {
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

    /** For a key that signs one message, as an EE certificate's does. It spares the conversions of a {@link SignedDigest}. */
    boolean verifies(byte[] message, byte[] signature) {
        if (!NativeCrypto.isLoaded()) {
            return verifies(SignedDigest.of(message, signature));
        }
        try {
            return isUsable() && signature.length == LENGTH && ENGINE.get().verifies(message, signature, modulus);
        } catch (GeneralSecurityException e) {
            return false;
        }
    }

    private boolean isUsable() {
        return modulus.bitLength() == BITS && modulus.testBit(0);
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
