package org.rollcall.alerts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rollcall.schemas.view.Selector;
import org.rollcall.schemas.view.Vrp;

class WatchListTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "192.0.2.0/24\nAS64496 # ours\n",
                "Prefix,ASN,Max length,Note\r\n192.0.2.0/24,64496,24,\"Main site, 2nd floor\"\r\n",
                "sep=;\nNr;Netz;AS\n1;192.0.2.0/24;64496\n",
                "192.0.2.0 / 24\tas 64496\n"
            })
    void listsAreReadAsPeopleSaveThem(String text) {
        assertThat(WatchList.parse("ours.csv", text))
                .map(Selector::toString)
                .containsExactly("192.0.2.0/24", "AS64496");
    }

    @Test
    void aTypingErrorIsNamedRatherThanLeftUnwatched() {
        assertThatThrownBy(() -> WatchList.parse("ours.txt", "AS64496\n192.0.2.0/33\n"))
                .hasMessage("ours.txt: line 2: '192.0.2.0/33' is not a prefix or an AS number");
    }

    @ParameterizedTest
    @ValueSource(strings = {"64496.0", "\"64,496\"", "64.496", "64 496", "6.4496E+04"})
    void aSpreadsheetsNumberFormatIsNotGuessedAt(String cell) {
        assertThatThrownBy(() -> WatchList.parse("ours.csv", "Prefix,ASN\n192.0.2.0/24," + cell))
                .hasMessageContaining("ours.csv: line 2: ")
                .hasMessageContaining("plain digits");
    }

    @Test
    void aVrpTouchesItsAsAndThePrefixesAroundAndWithinIt() {
        WatchList watch = new WatchList(WatchList.parse("", "10.0.0.0/8\n10.1.2.0/24\n10.2.0.0/16\nAS1\nAS2"));

        assertThat(watch.touchedBy(Vrp.parse("AS1 10.1.0.0/16"))).containsExactly("AS1", "10.0.0.0/8", "10.1.2.0/24");
    }
}
