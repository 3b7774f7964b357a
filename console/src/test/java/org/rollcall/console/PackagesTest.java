package org.rollcall.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ServiceLoader;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PackagesTest {
    @Test
    void theApiAndThePagesAreFoundWithoutBeingImported() throws IOException {
        assertThat(ServiceLoader.load(Frontage.class)).hasSize(1);
        try (Stream<Path> files = Files.list(Path.of("src/main/java/org/rollcall/console"))) {
            assertThat(files.filter(Files::isRegularFile))
                    .isNotEmpty()
                    .allSatisfy(file -> assertThat(file).content().doesNotContain("import org.rollcall.console."));
        }
    }
}
