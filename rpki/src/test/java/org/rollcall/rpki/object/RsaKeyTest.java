package org.rollcall.rpki.object;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.Signature;
import java.security.interfaces.RSAPrivateKey;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.bouncycastle.util.BigIntegers;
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

    /** Which way a signature is verified depends on timing, so the ways must never differ. */
    @Test
    void aMessageAndItsDigestAreHeldToTheOneEncoding() throws GeneralSecurityException {
        RsaKey.fastProvider();
        KeyPairGenerator generator = KeyPairGenerator.getInstance("RSA");
        generator.initialize(RsaKey.BITS);
        RSAPrivateKey secret = (RSAPrivateKey) generator.generateKeyPair().getPrivate();
        RsaKey key = new RsaKey(secret.getModulus());
        byte[] message = {1, 2, 3};
        String digest = Hash.of(message).toString();
        String info = "3031300d060960864801650304020105000420";
        byte[] sound = signed(secret, "0001", info + digest);

        for (byte[] unsound : List.of(
                signed(secret, "0001", "302f300b06096086480165030402010420" + digest),
                signed(secret, "0001", "308131" + info.substring(4) + digest),
                signed(secret, "0001", info + digest + "00"),
                signed(secret, "0001", digest),
                signed(secret, "0002", info + digest),
                signed(secret, "0001", info + Hash.NONE),
                BigIntegers.asUnsignedByteArray(257, new BigInteger(1, sound)),
                BigIntegers.asUnsignedByteArray(secret.getModulus()),
                Arrays.copyOf(sound, 255),
                new byte[256],
                new byte[0])) {
            assertThat(key.verifies(message, unsound)).isFalse();
            assertThat(key.verifies(SignedDigest.of(message, unsound))).isFalse();
            assertThat(key.verifies(message, sound)).isTrue();
            assertThat(key.verifies(SignedDigest.of(message, sound))).isTrue();
        }
        for (BigInteger unusable : List.of(BigInteger.ZERO, secret.getModulus().clearBit(0))) {
            assertThat(new RsaKey(unusable).verifies(message, sound)).isFalse();
        }
    }

    /** RFC 8017 §9.2, with any start and any end. */
    private static byte[] signed(RSAPrivateKey key, String start, String end) {
        String padded = start + "f".repeat(510 - start.length() - end.length()) + "00" + end;
        return BigIntegers.asUnsignedByteArray(
                256, new BigInteger(padded, 16).modPow(key.getPrivateExponent(), key.getModulus()));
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
