package org.rollcall.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.rollcall.schemas.avro.FileAction;
import org.rollcall.schemas.avro.FileRecord;

class PiecesTest {
    private final Pieces pieces = new Pieces();

    @Test
    void filesWhosePiecesComeInTurnsStayApart() {
        assertThat(add("one", "ab", true)).isEmpty();
        assertThat(add("other", "xy", true)).isEmpty();
        assertThat(add("one", "cd", true)).isEmpty();
        assertThat(add("other", "", false)).contains("xy");
        assertThat(add("one", "e", false)).contains("abcde");
        assertThat(add("one", "next", false)).contains("next");
    }

    private Optional<String> add(String key, String content, boolean more) {
        return pieces.add(key, new FileRecord("a.mft", FileAction.PUT, ByteBuffer.wrap(content.getBytes(UTF_8)), more))
                .map(bytes -> new String(bytes, UTF_8));
    }
}
