package org.rollcall.rpki.object;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.bouncycastle.asn1.BERTags;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class Asn1Test {
    private static long time(int tag, String text) {
        byte[] der = ("0" + (char) (text.length() + 2) + (char) tag + (char) text.length() + text).getBytes(ISO_8859_1);
        return Asn1.fields(Asn1.parse(der, new Flaws()), "Validity").time("notBefore", new Flaws());
    }

    @Test
    void bothKindsOfTimeAreRead() {
        assertThat(time(BERTags.UTC_TIME, "260302010203Z")).isEqualTo(1_772_413_323);
        assertThat(time(BERTags.GENERALIZED_TIME, "20500101000000Z")).isEqualTo(2_524_608_000L);
    }

    @ParameterizedTest
    @ValueSource(strings = {"26+302010203Z", "2603020102+3Z", "260302-10203Z", "260302 10203Z"})
    void aTimeHoldsOnlyDigits(String text) {
        assertThatThrownBy(() -> time(BERTags.UTC_TIME, text)).isInstanceOf(Malformed.class);
        assertThatThrownBy(() -> time(BERTags.GENERALIZED_TIME, "20" + text)).isInstanceOf(Malformed.class);
    }
}
