package org.rollcall.schemas.view;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rollcall.schemas.AvroCodec;
import org.rollcall.schemas.avro.PayloadPart;
import org.rollcall.schemas.avro.VrpRecord;

class PayloadsTest {
    @ParameterizedTest
    @ValueSource(ints = {5, 255, 600, 2048})
    void partsFitARecordWhateverTheFileNamesAndJoinAgain(int nameLength) {
        List<VrpRecord> vrps = IntStream.range(0, 4100)
                .mapToObj(i -> new VrpRecord(
                        64_496L,
                        "2001:db8:" + (1000 + i) + "::/48",
                        48,
                        "€".repeat(nameLength) + i / 3000,
                        i % 256,
                        1L,
                        2L))
                .toList();
        AvroCodec<PayloadPart> codec = new AvroCodec<>(PayloadPart.getClassSchema());
        Payloads.Assembler assembler = new Payloads.Assembler();

        List<PayloadPart> parts = Payloads.split("ca", vrps);
        List<Payloads> joined =
                parts.stream().flatMap(part -> assembler.add(part).stream()).toList();

        assertThat(parts).allMatch(part -> codec.encode(part).length < 900_000);
        assertThat(parts.stream().flatMap(part -> part.getVrps().stream())).containsExactlyElementsOf(vrps);
        assertThat(joined).hasSize(1);
        assertThat(joined.get(0).split("ca")).isEqualTo(parts);
    }

    @Test
    void equalListsShareOneCopyAndOthersDoNot() {
        Function<String, Payloads> assembled = prefix -> new Payloads.Assembler()
                .add(new PayloadPart("ca", 0, 1, List.of(new VrpRecord(64_496L, prefix, 24, "a.roa", 0, 0L, 0L))))
                .orElseThrow();
        Payloads first = assembled.apply("10.0.0.0/24");
        assertThat(assembled.apply("10.0.0.0/24")).isSameAs(first);
        assertThat(assembled.apply("10.0.1.0/24").get(0)).hasToString("AS64496 10.0.1.0/24");
    }
}
