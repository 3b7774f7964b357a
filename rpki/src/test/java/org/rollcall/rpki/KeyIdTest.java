package org.rollcall.rpki;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.HexFormat;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KeyIdTest {
    @Test
    void itsDigitsAndBytesAreTheJdks() {
        byte[] identifier = new byte[2000];
        new Random(6487).nextBytes(identifier);
        KeyId key = new KeyId(HexFormat.of().formatHex(identifier));

        assertThat(KeyId.fromBytes(identifier))
                .isEqualTo(key)
                .hasSameHashCodeAs(key)
                .isNotEqualTo(KeyId.NONE);
        assertThat(key.bytes()).isEqualTo(identifier);
    }

    @ParameterizedTest
    @ValueSource(strings = {"abc", "0g", "é0", "０0"})
    void otherTextHasNoBytes(String text) {
        assertThatIllegalArgumentException().isThrownBy(() -> new KeyId(text).bytes());
    }
}
