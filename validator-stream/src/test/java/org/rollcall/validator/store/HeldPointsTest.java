package org.rollcall.validator.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.rollcall.rpki.Hash;
import org.rollcall.rpki.state.PointState;
import org.rollcall.rpki.state.Summary;

class HeldPointsTest {
    private final HeldPoints held = new HeldPoints();

    @Test
    void pointsWithoutACertificateDoNotPushOutALargeOne() {
        PointState large = of(50_000);
        PointState waiting = of(1000);
        held.put("large", large);
        IntStream.range(0, 200).forEach(i -> held.put("waiting" + i, waiting));

        assertThat(held.get("large")).containsSame(large);
        assertThat(held.get("waiting199")).containsSame(waiting);
        assertThat(held.get("waiting149")).isEmpty();
    }

    @Test
    void ofTooManyLargeOnesTheLeastLatelyJudgedGoes() {
        PointState large = of(40_000);
        Stream.of("first", "second", "first", "third").forEach(point -> held.put(point, large));

        assertThat(Stream.of("first", "second", "third")
                        .filter(point -> held.get(point).isPresent()))
                .containsExactly("first", "third");
    }

    private static PointState of(int files) {
        Summary file = Summary.omitted(Hash.NONE);
        return PointState.EMPTY.with(Map.of(
                "source", IntStream.range(0, files).boxed().collect(Collectors.toMap(i -> i + ".roa", i -> file))));
    }
}
