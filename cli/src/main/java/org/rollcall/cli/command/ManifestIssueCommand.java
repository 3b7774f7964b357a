package org.rollcall.cli.command;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.rollcall.cli.Io;
import org.rollcall.cli.Job;
import org.rollcall.cli.output.Printer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "issue", description = "Issue a CA's next manifest and CRL into its directory.")
public final class ManifestIssueCommand implements Job {
    private final Io io;

    @Parameters(paramLabel = "DIR", description = "The CA's publication point.")
    private Path directory;

    @Option(names = "--revoke", paramLabel = "FILE", description = "Put this object's certificate on the CRL too.")
    private List<Path> revoke = new ArrayList<>();

    @Mixin
    private Issuing issuing;

    @Mixin
    private Printer printer;

    public ManifestIssueCommand(Io io) {
        this.io = io;
        printer = new Printer(io);
    }

    @Override
    public int run() throws IOException {
        return issuing.issue(io, printer, directory, revoke);
    }
}
