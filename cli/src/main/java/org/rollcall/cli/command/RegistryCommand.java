package org.rollcall.cli.command;

import java.nio.file.Path;
import java.util.Optional;
import org.rollcall.cli.Io;
import org.rollcall.cli.Job;
import org.rollcall.cli.embedded.DataDirectory;
import org.rollcall.cli.embedded.RegistryServer;
import org.rollcall.cli.embedded.SchemaStore;
import org.rollcall.cli.embedded.Workplace;
import org.rollcall.cli.pipeline.Lifetime;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "registry",
        description = "Serve the embedded schema registry alone, on loopback, beside a Kafka that has none.")
public final class RegistryCommand implements Job {
    private final Io io;

    @Option(names = "--data-dir", paramLabel = "DIR", required = true, description = "Where the schemas are kept.")
    private Path directory;

    @Option(names = "--port", paramLabel = "PORT", description = "Default: 8081.")
    private int port = 8081;

    public RegistryCommand(Io io) {
        this.io = io;
    }

    @Override
    public int run() {
        try (Lifetime life = new Lifetime(io)) {
            Workplace place =
                    life.add(new DataDirectory(Optional.of(directory))).claim("registry");
            return life.serve(() -> io.note("Schema registry: "
                    + life.add(new RegistryServer(
                                    new SchemaStore(place.directory().resolve("schemas.json")), port))
                            .url()));
        }
    }
}
