package org.rollcall.rpki;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/** A whole array's digest. The JDK's own use the processor's instructions only once its second compiler has run. */
enum Digests {
    SHA1("SHA-1"),
    SHA256("SHA-256");

    /** The collector waits while native code reads an array. */
    private static final int NATIVE_BYTES = 8 << 20;

    private final String algorithm;

    @SuppressWarnings("ImmutableEnumChecker") // Each thread has its own.
    private final ThreadLocal<MessageDigest> fast = ThreadLocal.withInitial(this::nativeDigest);

    Digests(String algorithm) {
        this.algorithm = algorithm;
    }

    byte[] of(byte[] content) {
        return (NativeCrypto.isLoaded() && content.length <= NATIVE_BYTES ? fast.get() : Hash.digest(algorithm))
                .digest(content);
    }

    private MessageDigest nativeDigest() {
        try {
            return MessageDigest.getInstance(algorithm, NativeCrypto.provider().orElseThrow());
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("the Corretto provider has no " + algorithm, e);
        }
    }
}
