package org.rollcall.validator.store;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.apache.kafka.streams.state.internals.InMemoryKeyValueStore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rollcall.rpki.state.Authority;
import org.rollcall.rpki.state.CaMemory;
import org.rollcall.rpki.state.Message;
import org.rollcall.rpki.state.PointState;
import org.rollcall.rpki.state.Summary;
import org.rollcall.validator.Staged;

class StoredFormatTest {
    private static final List<Class<?>> FORMAT_1 = List.of(
            Summary.class,
            Authority.class,
            CaMemory.class,
            PointStore.Head.class,
            Staged.class,
            Message.class,
            Position.class,
            Inbox.Tally.class);
    private static final List<String> NEW_IN_FORMAT_2 = List.of(
            "rpki.state.Account",
            "validator.store.Mail$Sent",
            "validator.wave.Plan",
            "validator.wave.SourceBook$Entry",
            "validator.Coordinator$State",
            "validator.Coordinator$Seen");

    /** If this fails, a stored type has changed: raise the version, and say in Formats how the type has grown. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void eachFormatKeepsItsShape(int version) throws IOException, ClassNotFoundException {
        List<Class<?>> types = new ArrayList<>(FORMAT_1);
        for (String name : version < 2 ? List.<String>of() : NEW_IN_FORMAT_2) {
            types.add(Class.forName("org.rollcall." + name));
        }
        String shapes = types.stream()
                .map(type -> type.getSimpleName() + " " + new RecordCodec<>(type).shape(version) + "\n")
                .collect(joining());
        Files.writeString(Path.of("target/state-format-" + version + ".txt"), shapes);

        assertThat(shapes).isEqualTo(Files.readString(Path.of("src/test/resources/state-format-" + version + ".txt")));
    }

    @Test
    void aRecordOfFormatOneGetsTheComponentsThatItLacks() {
        // Version 1, the point "p", the source "s", no keys, and an agenda of deadline 7.
        byte[] stored = HexFormat.of().parseHex("01" + "0170" + "010173" + "00" + "0700");

        assertThat(new RecordCodec<>(PointStore.Head.class).decode(stored))
                .isEqualTo(new PointStore.Head(
                        "p", List.of("s"), List.of(), new PointState.Agenda(7, List.of()), List.of(), List.of()));
    }

    @Test
    void formatOneKeepsItsBytes() {
        byte[] stored = HexFormat.of().parseHex("010201700161010162");
        Message message = new Message.Revoke("p", "a", Message.Cause.WITHDRAWN, "b");

        assertThat(Inbox.MESSAGE.decode(stored)).isEqualTo(message);
        stored[0] = RecordCodec.VERSION;
        assertThat(Inbox.MESSAGE.encode(message)).isEqualTo(stored);
        stored[0]++;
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

    @Test
    void piecesFromBeforeARestartGoWithTheirValue() {
        InMemoryKeyValueStore store = new InMemoryKeyValueStore("store");
        new Shelf(store).put("key", new byte[3_000_000]);
        new Shelf(store).put("other", new byte[700_000]);

        new Shelf(store).delete("key");

        assertThat(store.approximateNumEntries()).isEqualTo(2);
        assertThat(new Shelf(store).get("other")).hasSize(700_000);
    }
}
