package org.rollcall.validator.store;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.kafka.streams.state.internals.InMemoryKeyValueStore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rollcall.rpki.state.Authority;
import org.rollcall.rpki.state.CaMemory;
import org.rollcall.rpki.state.Message;
import org.rollcall.rpki.state.Summary;
import org.rollcall.validator.Staged;

class StoredFormatTest {
    /** If this fails, the stores' format has changed: raise its version, and go on reading the earlier one. */
    @Test
    void formatOneKeepsItsShape() throws IOException {
        String shapes = Stream.of(
                        Summary.class,
                        Authority.class,
                        CaMemory.class,
                        PointStore.Head.class,
                        Staged.class,
                        Message.class,
                        Position.class,
                        Inbox.Tally.class)
                .map(type -> type.getSimpleName() + " " + new RecordCodec<>(type).shape() + "\n")
                .collect(joining());

        assertThat(shapes).isEqualTo(Files.readString(Path.of("src/test/resources/state-format-1.txt")));
    }

    @Test
    void formatOneKeepsItsBytes() {
        byte[] stored = HexFormat.of().parseHex("010201700161010162");
        Message message = new Message.Revoke("p", "a", Message.Cause.WITHDRAWN, "b");

        assertThat(Inbox.MESSAGE.decode(stored)).isEqualTo(message);
        assertThat(Inbox.MESSAGE.encode(message)).isEqualTo(stored);
        stored[0] = 2;
        assertThatThrownBy(() -> Inbox.MESSAGE.decode(stored)).hasMessageContaining("needs a later Rollcall");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 699_999, 700_000, 1_400_001})
    void aValueOfAnySizeIsKeptInPiecesUnderTheBrokersLimit(int size) {
        InMemoryKeyValueStore store = new InMemoryKeyValueStore("store");
        Shelf shelf = new Shelf(store);
        byte[] value = new byte[size];
        new Random(size).nextBytes(value);
        shelf.put("key", new byte[3_000_000]);
        shelf.replace("key", value);

        assertThat(shelf.get("key")).isEqualTo(value);
        assertThat(store.approximateNumEntries()).isEqualTo(size / 700_000 + 1);
    }
}
