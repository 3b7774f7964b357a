package org.rollcall.issuer;

import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.PrivateKey;
import java.security.Provider;
import java.security.Signature;
import java.security.spec.RSAPrivateCrtKeySpec;
import java.security.spec.RSAPublicKeySpec;
import org.bouncycastle.asn1.x509.SubjectPublicKeyInfo;
import org.jspecify.annotations.Nullable;
import org.rollcall.rpki.KeyId;
import org.rollcall.rpki.object.RsaKey;

/** Makes RSA keys and signs with them (RFC 7935). */
public final class Keys {
    private static final @Nullable Provider FAST = RsaKey.fastProvider().orElse(null);

    private Keys() {}

    public static KeyPair fresh() {
        try {
            KeyPairGenerator generator =
                    FAST == null ? KeyPairGenerator.getInstance("RSA") : KeyPairGenerator.getInstance("RSA", FAST);
            generator.initialize(RsaKey.BITS);
            return generator.generateKeyPair();
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    public static KeyPair of(RSAPrivateCrtKeySpec key) {
        try {
            KeyFactory factory = FAST == null ? KeyFactory.getInstance("RSA") : KeyFactory.getInstance("RSA", FAST);
            return new KeyPair(
                    factory.generatePublic(new RSAPublicKeySpec(key.getModulus(), key.getPublicExponent())),
                    factory.generatePrivate(key));
        } catch (GeneralSecurityException e) {
            throw new Refusal("not a usable RSA key: " + e.getMessage());
        }
    }

    public static byte[] sign(PrivateKey key, byte[] message) {
        try {
            Signature signature = FAST == null
                    ? Signature.getInstance("SHA256withRSA")
                    : Signature.getInstance("SHA256withRSA", FAST);
            signature.initSign(key);
            signature.update(message);
            return signature.sign();
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    public static SubjectPublicKeyInfo info(KeyPair key) {
        return SubjectPublicKeyInfo.getInstance(key.getPublic().getEncoded());
    }

    public static KeyId id(KeyPair key) {
        return KeyId.ofKey(info(key).getPublicKeyData().getBytes());
    }
}
