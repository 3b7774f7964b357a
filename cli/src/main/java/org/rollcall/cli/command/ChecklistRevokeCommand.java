package org.rollcall.cli.command;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.rollcall.cli.Io;
import org.rollcall.cli.Job;
import org.rollcall.cli.output.Printer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "revoke", description = "Revoke checklists, by issuing the CA's next CRL and manifest.")
public final class ChecklistRevokeCommand implements Job {
    private final Io io;

    @Parameters(paramLabel = "X.sig", arity = "1..*")
    private List<Path> checklists;

    @Option(names = "--dir", paramLabel = "DIR", required = true, description = "The CA's publication point.")
    private Path directory;

    @Mixin
    private Issuing issuing;

    @Mixin
    private Printer printer;

    public ChecklistRevokeCommand(Io io) {
        this.io = io;
        printer = new Printer(io);
    }

    @Override
    public int run() throws IOException {
        return issuing.issue(io, printer, directory, checklists);
    }
}
