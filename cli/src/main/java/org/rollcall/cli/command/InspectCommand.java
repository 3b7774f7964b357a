package org.rollcall.cli.command;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.rollcall.cli.Io;
import org.rollcall.cli.Job;
import org.rollcall.cli.config.JudgeOptions;
import org.rollcall.cli.config.Typed;
import org.rollcall.cli.output.Comparisons;
import org.rollcall.cli.output.Descriptions;
import org.rollcall.cli.output.Printer;
import org.rollcall.history.opinion.Opinions;
import org.rollcall.issuer.ca.KeyFiles;
import org.rollcall.rpki.Limits;
import org.rollcall.rpki.Tal;
import org.rollcall.rpki.draft07.CertificateRequest;
import org.rollcall.rpki.object.Flaw;
import org.rollcall.rpki.object.ObjectParser;
import org.rollcall.rpki.object.RpkiObject;
import org.rollcall.rpki.object.Salvage;
import org.rollcall.schemas.Failure;
import org.rollcall.schemas.Json;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "inspect",
        description = "Show objects, TALs, CCRs and PKCS#10 requests, with the flaws that each has on its own.")
public final class InspectCommand implements Job {
    private final Io io;

    @Parameters(paramLabel = "FILE", arity = "1..*")
    private List<Path> files;

    @Mixin
    private JudgeOptions judging;

    @Mixin
    private Printer printer;

    public InspectCommand(Io io) {
        this.io = io;
        printer = new Printer(io);
    }

    @Override
    public int run() {
        int status = 0;
        for (Path file : files) {
            try {
                ObjectNode json = Json.of("file", file).setAll(describe(file));
                if (printer.isJson()) {
                    printer.json(json);
                } else {
                    printer.line(file.toString());
                    Descriptions.print(json.without("file"), "  ", printer);
                }
                status = Math.max(status, json.path("problems").isEmpty() ? 0 : 1);
            } catch (Failure e) {
                io.out().flush();
                io.note("rollcall: " + e.getMessage());
                status = 2;
            }
        }
        return status;
    }

    private ObjectNode describe(Path file) {
        if (Files.isRegularFile(file) && Opinions.isCcr(file)) {
            return Comparisons.describe(Opinions.read(file).orElseThrow());
        }
        byte[] bytes = Typed.bytes(file, Limits.OBJECT_BYTES);
        String name = file.getFileName().toString().toLowerCase(Locale.ROOT);
        if (name.endsWith(".tal")) {
            try {
                return Descriptions.of(Tal.parse(name, bytes));
            } catch (IllegalArgumentException e) {
                throw new Failure(file + ": " + e.getMessage());
            }
        }
        byte[] der = KeyFiles.isPem(bytes) ? KeyFiles.pemBlock(bytes, "").orElse(bytes) : bytes;
        ObjectNode json = describe(file, name, der);
        return Arrays.equals(der, bytes) ? json : Json.of("encoding", "PEM").setAll(json);
    }

    private ObjectNode describe(Path file, String name, byte[] der) {
        RpkiObject object = ObjectParser.detect(name, der);
        if (object instanceof RpkiObject.Opaque) {
            return CertificateRequest.parse(der)
                    .map(Descriptions::of)
                    .or(() -> Salvage.read(name, der, object.flaws().get(0))
                            .map(salvaged ->
                                    Descriptions.of(salvaged, judging.settings().policy())))
                    .orElseThrow(() -> new Failure(file + ": not an RPKI object: "
                            + object.flaws().stream().map(Flaw::toString).collect(joining("; "))));
        }
        return Descriptions.of(object, judging.settings().policy());
    }
}
