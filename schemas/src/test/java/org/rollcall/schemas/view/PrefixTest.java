package org.rollcall.schemas.view;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PrefixTest {
    @ParameterizedTest
    @CsvSource({
        "10.1.2.3/16, 10.1.0.0/16",
        "2001:DB8::/32, 2001:db8::/32",
        "2001:db8:0:1::/64, 2001:db8:0:1::/64",
        "1:2:3:4:5:6:7::/112, 1:2:3:4:5:6:7:0/112",
        "::/0, ::/0",
        "ffff:ffff:ffff:ffff::/64, ffff:ffff:ffff:ffff::/64",
        "1:20:300:4000:5::/80, 1:20:300:4000:5::/80",
        "255.255.255.255, 255.255.255.255/32",
        "2001:db8::1, 2001:db8::1/128",
        "::ffff:10.0.0.0/104, ::ffff:a00:0/104"
    })
    void eachFormIsRead(String given, String canonical) {
        assertThat(Prefix.parse(given).orElseThrow()).hasToString(canonical);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "10.1.2",
                "10.1.2.3.4",
                "10.1..3",
                "10.1.2/3.4",
                "10.1.2.3/",
                "10.1.2.3/33",
                "10.1.2.3/::",
                "/8",
                "::/129",
                "",
                "10.1.2.",
                "10.1.2.256",
                "2001:::/32",
                "12345::",
                "1:2:3:4:5:6:7:8::",
                "g::",
                "1:",
                "1::2::"
            })
    void whatIsNoPrefixIsRefused(String text) {
        assertThat(Prefix.parse(text)).isEmpty();
    }
}
