package org.rollcall.schemas;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.SchemaCompatibility;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rollcall.schemas.avro.Checkpoint;
import org.rollcall.schemas.view.AlertCode;

class SchemasTest {
    private static final Path COMMITTED = Path.of("src/test/resources/released");
    private final List<Schema> registered = new ArrayList<>();
    private final Topics topics = Topics.of("rpki", Topics.DEFAULT_RETENTION, new SchemaRegistry() {
        @Override
        public int register(String subject, Schema schema) {
            registered.add(schema);
            return registered.size();
        }

        @Override
        public Optional<Schema> schema(int id) {
            return Optional.of(registered.get(id - 1));
        }
    });

    /** A changed schema is committed beside the earlier ones, as the next number; none is ever edited. */
    @Test
    void everyTopicsSchemaIsCommittedAndFullyCompatibleWithAllEarlierOnes() throws IOException {
        for (Topic<?> topic : topics.all()) {
            List<Schema> versions = new ArrayList<>();
            try (DirectoryStream<Path> files = Files.newDirectoryStream(COMMITTED, topic.name() + "-*.avsc")) {
                for (Path file : files) {
                    versions.add(new Schema.Parser().parse(file.toFile()));
                }
            }
            assertThat(versions)
                    .as("commit this as the next %s-N.avsc:%n%s", topic.name(), topic.schema())
                    .contains(topic.schema())
                    .allSatisfy(earlier -> {
                        assertThat(SchemaCompatibility.checkReaderWriterCompatibility(topic.schema(), earlier)
                                        .getResult()
                                        .getIncompatibilities())
                                .isEmpty();
                        assertThat(SchemaCompatibility.checkReaderWriterCompatibility(earlier, topic.schema())
                                        .getResult()
                                        .getIncompatibilities())
                                .isEmpty();
                    });
        }
    }

    @Test
    void aRecordWrittenWithAnEarlierSchemaIsReadThroughItsId() {
        registered.add(SchemaBuilder.record(Checkpoint.class.getName())
                .fields()
                .requiredString("repository")
                .endRecord());
        Checkpoint read = topics.checkpoints().decode(new byte[] {0, 0, 0, 0, 1, 2, 'x'});

        assertThat(read).isEqualTo(Checkpoint.newBuilder().setRepository("x").build());
        assertThat(topics.checkpoints().encode(read)).startsWith(0, 0, 0, 0, 2, 2, 'x');
    }

    @Test
    void everyAlertCodeIsDocumented() throws IOException {
        assertThat(Files.readString(Path.of("../docs/alerts.md")))
                .contains(Arrays.stream(AlertCode.values())
                        .map(code -> "| `" + code.text() + "` | " + code.severity() + " |")
                        .toList());
    }

    @Test
    void textThatCouldSteerATerminalIsEscaped() {
        assertThat(Text.printable("a\u001b[2J\n\u202eb")).isEqualTo("a\\u001b[2J\\u000a\\u202eb");
        assertThat(Json.line("\u009b")).isEqualTo("\"\\u009b\"");
    }

    @ParameterizedTest
    @CsvSource({"90,90", "1h30m,5400", "2 days,172800", "1.5h,5400"})
    void durationsAreReadAsTyped(String typed, long seconds) {
        assertThat(Durations.parse(typed)).hasSeconds(seconds);
    }
}
