package org.rollcall.cli.command;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rollcall.cli.Io;
import org.rollcall.cli.Job;
import org.rollcall.cli.config.CaOptions;
import org.rollcall.cli.config.Typed;
import org.rollcall.cli.output.Exports;
import org.rollcall.cli.output.Printer;
import org.rollcall.issuer.TypedResources;
import org.rollcall.issuer.ca.ChecklistSigner;
import org.rollcall.issuer.ca.Credentials;
import org.rollcall.rpki.Hash;
import org.rollcall.rpki.Limits;
import org.rollcall.rpki.Policy;
import org.rollcall.rpki.object.Checklist;
import org.rollcall.rpki.object.ObjectParser;
import org.rollcall.rpki.object.RpkiObject;
import org.rollcall.rpki.resource.Resources;
import org.rollcall.schemas.Failure;
import org.rollcall.schemas.Json;
import org.rollcall.schemas.Text;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "sign", description = "Sign a checklist of files, for some of a CA's resources.")
public final class ChecklistSignCommand implements Job {
    private final Io io;

    @Parameters(paramLabel = "FILE", arity = "1..*", description = "- is standard input, which gets no name.")
    private List<Path> files;

    @Option(
            names = "--resources",
            paramLabel = "LIST",
            required = true,
            description = "Prefixes, ranges and AS numbers, as in '192.0.2.0/24, AS64496'.")
    private List<String> resources;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "X.sig",
            required = true,
            description = "Where to write it.")
    private Path output;

    @Option(names = "--ignore-names", description = "List the hashes without names.")
    private boolean ignoreNames;

    @Option(names = "--dir", paramLabel = "DIR", description = "The CA's publication point, to learn its URIs from.")
    private @Nullable Path directory;

    @Option(names = "--at", paramLabel = "TIME", description = "When it becomes valid. Default: now.")
    private Instant at = Instant.now();

    @Option(names = "--lifetime", paramLabel = "DURATION", description = "Default: 365d.")
    private Duration lifetime = Duration.ofDays(365);

    @Mixin
    private CaOptions ca;

    @Mixin
    private Printer printer;

    public ChecklistSignCommand(Io io) {
        this.io = io;
        printer = new Printer(io);
    }

    @Override
    public int run() throws IOException {
        Exports.requireWritable(output);
        if (Files.isRegularFile(output)
                && Files.size(output) > 0
                && !(ObjectParser.parse(".sig", Typed.bytes(output, Limits.OBJECT_BYTES))
                        instanceof RpkiObject.Signed)) {
            throw new Failure(output + ": exists and is not a checklist, so it is not overwritten");
        }
        if (directory != null
                && Files.isSameFile(
                        directory, requireNonNull(output.toAbsolutePath().getParent()))) {
            throw new Failure(output + ": a checklist must not be published in a repository (RFC 9323 §2)");
        }
        if (lifetime.toSeconds() < 1) {
            throw new Failure("--lifetime must be above zero");
        }
        Resources claimed = TypedResources.parse(resources.toArray(String[]::new));
        Credentials credentials = ca.load(io, Policy.RFC9286);
        Checklist checklist = new Checklist(
                claimed,
                ChecklistVerifyCommand.digests(io, files, ignoreNames).stream()
                        .map(file -> new Checklist.Entry(file.name(), Hash.fromBytes(file.sha256())))
                        .toList());
        ChecklistSigner.sign(
                new ChecklistSigner.Request(
                        credentials,
                        ca.locations(),
                        Optional.ofNullable(directory),
                        checklist,
                        at.getEpochSecond(),
                        lifetime),
                output,
                io::warn);
        if (printer.isJson()) {
            printer.json(Json.of("file", output, "resources", claimed.describe().toList(), "entries", files.size()));
        } else {
            printer.line(output + ": " + Text.count(files.size(), "file") + ", signed for "
                    + claimed.describe().collect(joining(", ")) + ".");
        }
        return 0;
    }
}
