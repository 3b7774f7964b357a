package org.rollcall.cli.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rollcall.cli.support.World;
import org.rollcall.rpki.Tal;

class TalOptionsTest {
    @TempDir
    Path system;

    @Test
    void withNoTalTheSystemsAreUsedOrTheirSourceIsNamed() throws IOException {
        assertThatThrownBy(() -> new TalOptions().load(List.of(system))).hasMessageContaining("rpki-trust-anchors");
        Tal tal = new World().tal();
        Files.write(system.resolve("example.tal"), tal.encode());
        Files.write(system.resolve("same-again.tal"), tal.encode());

        assertThat(new TalOptions().load(List.of(system.resolve("absent"), system)))
                .containsExactly(tal);
    }
}
