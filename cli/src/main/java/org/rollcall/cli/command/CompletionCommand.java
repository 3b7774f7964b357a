package org.rollcall.cli.command;

import java.util.function.Supplier;
import org.rollcall.cli.Io;
import org.rollcall.cli.Job;
import picocli.CommandLine;
import picocli.CommandLine.Command;

@Command(name = "completion", description = "Print the completion script for bash and zsh.")
public record CompletionCommand(Io io, Supplier<CommandLine> commands) implements Job {
    @Override
    public int run() {
        io.out().print(picocli.AutoComplete.bash("rollcall", commands.get()));
        return 0;
    }
}
