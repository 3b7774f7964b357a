package org.rollcall.cli.embedded;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.stream.Stream;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.rollcall.schemas.Failure;
import org.rollcall.schemas.Json;
import org.rollcall.schemas.SchemaRegistry;

/** The embedded registry's schemas, in one file. A subject takes only schemas that are fully compatible with all of its others. */
public final class SchemaStore implements SchemaRegistry {
    private static final int FORMAT = 1;

    private final Path file;
    private List<Schema> schemas = new ArrayList<>();
    private SortedMap<String, List<Integer>> subjects = new TreeMap<>();

    public SchemaStore(Path file) {
        this.file = file;
        if (!Files.exists(file)) {
            return;
        }
        try {
            JsonNode json = Json.parse(Files.readString(file));
            if (json.path("format").asInt() != FORMAT) {
                throw new Failure(file + ": damaged, or not in format " + FORMAT);
            }
            json.path("schemas").forEach(schema -> schemas.add(new Schema.Parser().parse(schema.asText())));
            json.path("subjects")
                    .properties()
                    .forEach(subject -> subjects.put(
                            subject.getKey(),
                            subject.getValue()
                                    .valueStream()
                                    .map(JsonNode::asInt)
                                    .toList()));
        } catch (IOException | AvroRuntimeException e) {
            throw new Failure(file.toString(), e);
        }
    }

    @Override
    public synchronized int register(String subject, Schema schema) {
        int id = schemas.contains(schema) ? schemas.indexOf(schema) + 1 : schemas.size() + 1;
        if (versions(subject).contains(id)) {
            return id;
        }
        if (!accepts(subject, schema)) {
            throw new Incompatible(subject);
        }
        List<Schema> nextSchemas =
                Stream.concat(schemas.stream(), Stream.of(schema)).distinct().toList();
        SortedMap<String, List<Integer>> nextSubjects = new TreeMap<>(subjects);
        nextSubjects.put(
                subject,
                Stream.concat(versions(subject).stream(), Stream.of(id)).toList());
        try {
            DataDirectory.replace(
                    file,
                    Json.line(Json.of("format", FORMAT, "schemas", nextSchemas, "subjects", nextSubjects)) + "\n");
        } catch (IOException e) {
            throw new Failure(file.toString(), e);
        }
        schemas = nextSchemas;
        subjects = nextSubjects;
        return id;
    }

    public synchronized boolean accepts(String subject, Schema schema) {
        BiPredicate<Schema, Schema> reads =
                (reader, writer) -> SchemaCompatibility.checkReaderWriterCompatibility(reader, writer)
                                .getType()
                        == SchemaCompatibility.SchemaCompatibilityType.COMPATIBLE;
        return versions(subject).stream()
                .map(id -> schemas.get(id - 1))
                .allMatch(earlier -> reads.test(earlier, schema) && reads.test(schema, earlier));
    }

    @Override
    public synchronized Optional<Schema> schema(int id) {
        return id < 1 || id > schemas.size() ? Optional.empty() : Optional.of(schemas.get(id - 1));
    }

    synchronized Set<String> subjects() {
        return subjects.keySet();
    }

    /** The schema id of each version. */
    synchronized List<Integer> versions(String subject) {
        return subjects.getOrDefault(subject, List.of());
    }

    static final class Incompatible extends Failure {
        private static final long serialVersionUID = 1;

        Incompatible(String subject) {
            super("the schema is not fully compatible with the earlier ones of " + subject);
        }
    }
}
