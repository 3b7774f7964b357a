package org.rollcall.ingest.rrdp;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.rollcall.rpki.Uris;

class RrdpReaderTest {
    private static final String ATTRIBUTES =
            " xmlns='http://www.ripe.net/rpki/rrdp' version='1' session_id='a-1' serial='7'>";
    private final List<String> changes = new ArrayList<>();

    private static InputStream stream(String text) {
        return new ByteArrayInputStream(text.getBytes(UTF_8));
    }

    private RrdpReader read(InputStream in) throws IOException {
        RrdpReader reader = new RrdpReader(in);
        reader.changes((uri, replaces, content) -> changes.add(Uris.fileName(uri) + " "
                + (content == null ? "withdrawn" : content.action() + " " + content.bytes().length)));
        return reader;
    }

    private RrdpReader delta(String body) throws IOException {
        return read(stream("<delta" + ATTRIBUTES + body + "</delta>"));
    }

    @Test
    void emptyElementsAndSpacedBase64AreRead() throws IOException {
        RrdpReader reader = delta(
                "<publish uri='rsync://h/m/a'/><publish uri='rsync://h/m/b'></publish><publish uri='rsync://h/m/c'>\n AQ\tID\r\nBA== </publish><withdraw uri='rsync://h/m/d' hash='00'/>");

        assertThat(changes).containsExactly("a PUT 0", "b PUT 0", "c PUT 4", "d withdrawn");
        assertThat(reader.deviations()).isEmpty();
    }

    @Test
    void anEmptyDeltaOrABadElementIsOnlyADeviation() throws IOException {
        assertThat(delta("").deviations()).containsExactly("A delta has no elements.");
        assertThat(delta(
                                "<publish uri='rsync://h/m/../../x'/><publish uri='rsync://h/m/a'>*</publish><publish uri='rsync://h/m/b'>AQ==</publish>")
                        .deviations())
                .hasSize(2);
        assertThat(changes).containsExactly("a PUT 0", "b PUT 1");
    }

    @Test
    void anObjectPastTheLimitIsHashedAndTheRestGoesOn() throws IOException {
        delta("<publish uri='rsync://h/m/a'>" + "A".repeat(28_000_000)
                + "</publish><publish uri='rsync://h/m/b'>AQ==</publish>");

        assertThat(changes).containsExactly("a OVERSIZED 32", "b PUT 1");
    }

    @Test
    void hostileXmlIsRefused() {
        assertThatThrownBy(() -> read(stream("<!DOCTYPE delta [<!ENTITY a 'b'>]><delta" + ATTRIBUTES + "</delta>")))
                .hasMessageContaining("DTD");
        assertThatThrownBy(() -> delta("<!--" + "x".repeat(2_000_000) + "-->"))
                .hasMessageContaining("longer than 1 MB");
        assertThatThrownBy(() -> delta("<publish uri='rsync://h/m/a'>".repeat(100_000)))
                .hasMessageContaining("unexpected element");
        assertThatThrownBy(() -> delta("<withdraw/>".repeat(RrdpReader.MAX_OBJECTS + 1)))
                .hasMessageContaining("more than 2000000 objects");
    }

    @Test
    void deltasMayBeListedInAnyOrder() throws IOException {
        String link = " uri='https://h/x' hash='" + "A".repeat(64) + "'/>";
        Notification notification = new RrdpReader(
                        stream("<notification" + ATTRIBUTES + "<delta serial='6'" + link + "<snapshot" + link
                                + "<delta serial='7'" + link + "<delta serial='4'" + link + "</notification>"))
                .notification();

        assertThat(notification.leadsOnFrom(BigInteger.valueOf(5))).isTrue();
        assertThat(notification.leadsOnFrom(BigInteger.valueOf(3))).isFalse();
    }
}
