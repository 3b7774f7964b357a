package org.rollcall.rpki.object;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.Signature;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.rollcall.rpki.Hash;

class RsaKeyTest {
    @Test
    void theFastPathAndTheFallbackAgreeWithTheJdksSigner() throws GeneralSecurityException {
        KeyPairGenerator generator = KeyPairGenerator.getInstance("RSA");
        generator.initialize(RsaKey.BITS);
        KeyPair pair = generator.generateKeyPair();
        Signature signer = Signature.getInstance("SHA256withRSA");
        byte[] message = {1, 2, 3};
        signer.initSign(pair.getPrivate());
        signer.update(message);
        byte[] signature = signer.sign();
        RsaKey key = new RsaKey(((java.security.interfaces.RSAPublicKey) pair.getPublic()).getModulus());

        // The first few are always done in Java.
        assertThat(IntStream.range(0, 20)).allMatch(turn -> key.verifies(SignedDigest.of(message, signature)));
        assertThat(key.raiseInJava(new BigInteger(1, signature)))
                .endsWith(Hash.of(message).bytes());
        assertThat(key.verifies(SignedDigest.of(new byte[3], signature))).isFalse();
        assertThat(key.verifies(SignedDigest.of(message, Arrays.copyOf(signature, 255))))
                .isFalse();
    }

    @Test
    void keysThatTakeTurnsVerifyOnlyTheirOwnSignatures() throws GeneralSecurityException {
        RsaKey.fastProvider();
        KeyPairGenerator generator = KeyPairGenerator.getInstance("RSA");
        generator.initialize(RsaKey.BITS);
        List<RsaKey> keys = new ArrayList<>();
        List<SignedDigest> signed = new ArrayList<>();
        for (int i = 0; i < 3; i++) {
            KeyPair pair = generator.generateKeyPair();
            Signature signer = Signature.getInstance("SHA256withRSA");
            signer.initSign(pair.getPrivate());
            keys.add(new RsaKey(((java.security.interfaces.RSAPublicKey) pair.getPublic()).getModulus()));
            signed.add(SignedDigest.of(new byte[0], signer.sign()));
        }

        Random random = new Random(7935);
        for (int turn = 0; turn < 200; turn++) {
            int key = random.nextInt(3);
            int signer = random.nextInt(3);
            assertThat(keys.get(key).verifies(signed.get(signer))).isEqualTo(key == signer);
        }
    }

    @Test
    void aHashIsTheSameWhicheverProviderMakesIt() {
        RsaKey.fastProvider();
        for (int length : new int[] {0, 1, 64, 1023, 1025, 100_000}) {
            byte[] content = new byte[length];
            new Random(length).nextBytes(content);
            assertThat(Hash.of(content).bytes())
                    .isEqualTo(Hash.digest("SHA-256").digest(content));
        }
    }
}
