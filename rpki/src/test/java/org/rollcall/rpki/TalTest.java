package org.rollcall.rpki;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.KeyPairGenerator;
import java.util.Base64;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class TalTest {
    private static final String KEY = key();
    private static final String URIS = "https://rrdp.example.net/ta.cer\nrsync://rpki.example.net/repo/ta.cer\n\n";

    private static String key() {
        try {
            return Base64.getMimeEncoder(64, new byte[] {'\n'})
                    .encodeToString(KeyPairGenerator.getInstance("RSA")
                            .generateKeyPair()
                            .getPublic()
                            .getEncoded());
        } catch (GeneralSecurityException e) {
            throw new AssertionError(e);
        }
    }

    static Stream<byte[]> forms() {
        return Stream.of(
                ("# Ours\n" + URIS + KEY).getBytes(UTF_8),
                ("\uFEFF" + (URIS + KEY).replace("\n", "\r\n")).getBytes(UTF_8),
                (URIS + KEY.replace('\n', ' ')).getBytes(UTF_8),
                (URIS.strip() + "\n  " + KEY + "\n\n").getBytes(UTF_8),
                (URIS + KEY).getBytes(StandardCharsets.UTF_16));
    }

    @ParameterizedTest
    @MethodSource("forms")
    void everyFormThatPeopleSaveIsRead(byte[] text) {
        assertThat(Tal.parse("example", text))
                .isEqualTo(new Tal("example", URIS.strip().lines().toList(), KEY.replace("\n", "")));
    }

    @Test
    void aFaultNamesItsLine() {
        assertThatThrownBy(() -> Tal.parse("example", ("ftp://host/ta.cer\n\n" + KEY).getBytes(UTF_8)))
                .hasMessageStartingWith("line 1: ");
        assertThatThrownBy(() -> Tal.parse("example", (URIS + KEY.substring(0, 64)).getBytes(UTF_8)))
                .hasMessageStartingWith("line 4: the key is cut short");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "rsync://host/a/../b",
                "rsync://host",
                "rsync://-e/module/",
                "rsync://user@host/m/",
                "rsync://host/m/a b",
                "rsync://host//m"
            })
    void unsafeUrisAreRefused(String uri) {
        assertThat(Uris.normalise(uri, Uris.RSYNC)).isEmpty();
    }
}
