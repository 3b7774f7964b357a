package org.rollcall.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.PrintWriter;
import java.net.InetSocketAddress;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rollcall.cli.command.CheckCommand;
import org.rollcall.cli.command.ChecklistRevokeCommand;
import org.rollcall.cli.command.ChecklistSignCommand;
import org.rollcall.cli.command.ChecklistVerifyCommand;
import org.rollcall.cli.command.CompareCommand;
import org.rollcall.cli.command.CompletionCommand;
import org.rollcall.cli.command.EvidenceCommand;
import org.rollcall.cli.command.InspectCommand;
import org.rollcall.cli.command.LabCommand;
import org.rollcall.cli.command.ManifestIssueCommand;
import org.rollcall.cli.command.RegistryCommand;
import org.rollcall.cli.command.ReplayCommand;
import org.rollcall.cli.command.ResetCommand;
import org.rollcall.cli.command.RunCommand;
import org.rollcall.cli.command.ServiceCommand;
import org.rollcall.cli.command.SinkTestCommand;
import org.rollcall.cli.command.TimelineCommand;
import org.rollcall.cli.config.Configuration;
import org.rollcall.cli.config.Typed;
import org.rollcall.issuer.Refusal;
import org.rollcall.rpki.Policy;
import org.rollcall.schemas.Durations;
import org.rollcall.schemas.Failure;
import org.rollcall.schemas.Version;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;

/** Reads the command line, runs the command, and turns whatever goes wrong into one clear line. */
@Command(
        name = "rollcall",
        mixinStandardHelpOptions = true,
        scope = CommandLine.ScopeType.INHERIT,
        usageHelpAutoWidth = true,
        sortOptions = false,
        synopsisSubcommandLabel = "COMMAND",
        abbreviateSynopsis = true,
        description = "Checks every RPKI publication point against its manifest.",
        footer =
                "%nExit status: 0 all is well; 1 an alert above info is open, or a verification failed; 2 bad usage, or the job could not be done.")
public final class Main {
    static final int FAILED = 2;
    /** The commands that run until they are stopped. */
    private static final Set<String> SERVICES = Set.of("run", "ingest", "validate", "alerts", "console", "registry");

    @Option(
            names = "--config",
            paramLabel = "FILE",
            scope = CommandLine.ScopeType.INHERIT,
            description = "Settings, one a line. ROLLCALL_* variables and flags override them.")
    @SuppressWarnings(
            "UnusedVariable") // Configuration reads it first, since the file gives the other options' defaults.
    private @Nullable Path config;

    @Option(
            names = "--verbose",
            scope = CommandLine.ScopeType.INHERIT,
            description = "Show every notice, and log Kafka's warnings too.")
    private boolean verbose;

    private Main() {}

    public static void main(String[] arguments) {
        List<String> command = fromCommand(arguments);
        WarmUp warmUp = new WarmUp(command.isEmpty() ? "" : command.get(0));
        // Picocli would open every jar in search of Groovy.
        System.setProperty("picocli.disable.closures", "true");
        Io io = Io.system();
        if (isService(command)) {
            io.catchHangUp();
            MemoryWatch.start();
        }
        CompletableFuture<Integer> status = new CompletableFuture<>();
        // A signal asks a service to stop, and the process ends with the service's own status.
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            if (io.requestStop() && !status.isDone()) {
                Runtime.getRuntime()
                        .halt(status.completeOnTimeout(FAILED, 60, TimeUnit.SECONDS)
                                .join());
            }
        }));
        int result = run(io, arguments);
        warmUp.close();
        status.complete(result);
        System.exit(result);
    }

    /** The arguments from the command's name on. It is found before they are parsed, so that an early SIGHUP is not the end. */
    private static List<String> fromCommand(String... arguments) {
        int at = 0;
        while (at < arguments.length && arguments[at].startsWith("-")) {
            at += arguments[at].equals("--config") ? 2 : 1;
        }
        return Arrays.asList(arguments).subList(Math.min(at, arguments.length), arguments.length);
    }

    private static boolean isService(List<String> command) {
        return !command.isEmpty() && SERVICES.contains(command.get(0)) && command.indexOf("test") != 1;
    }

    public static int run(Io io, String... arguments) {
        try {
            Main root = new Main();
            CommandLine.ParseResult parsed = parse(root, io, arguments);
            io.setVerbose(root.verbose);
            if (CommandLine.printHelpIfRequested(parsed)) {
                return 0;
            }
            CommandLine.ParseResult chosen = innermost(parsed);
            if (chosen.commandSpec().userObject() instanceof Job job) {
                io.invoked(new Invocation(List.of(arguments), job, chosen, io));
                return job.run();
            }
            chosen.commandSpec().commandLine().usage(io.err());
        } catch (ParameterException e) {
            io.error(describe(e));
            CommandLine.UnmatchedArgumentException.printSuggestions(
                    e, e.getCommandLine().getErr());
            io.err().println("See '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
        } catch (FileSystemException e) {
            io.error(e.getFile() + ": " + Failure.describe(e));
        } catch (OutOfMemoryError e) {
            MemoryWatch.check(e);
            io.error(MemoryWatch.ADVICE);
        } catch (IOException | RuntimeException | LinkageError | StackOverflowError e) {
            MemoryWatch.check(e);
            io.error(e instanceof Refusal ? e.getMessage() : Failure.describe(e));
            if (io.isVerbose() && !(e instanceof Failure || e instanceof Refusal)) {
                e.printStackTrace(io.err());
            }
        } finally {
            io.out().flush();
        }
        return FAILED;
    }

    private static CommandLine.ParseResult parse(Main root, Io io, String... arguments) {
        CommandLine line = commandLine(root, io, arguments.length == 0 ? "" : arguments[0]);
        io.configure(Configuration.load(
                arguments, io.environment(), () -> new CommandLine(new RunCommand(io)).getCommandSpec()));
        line.setDefaultValueProvider(io.configuration());
        return line.parseArgs(arguments);
    }

    /** The arguments were sound the first time, so a mistake is in the file. */
    static Invocation parseAgain(Io io, List<String> arguments) {
        try {
            CommandLine.ParseResult chosen = innermost(parse(new Main(), io, arguments.toArray(String[]::new)));
            return new Invocation(arguments, (Job) chosen.commandSpec().userObject(), chosen, io);
        } catch (ParameterException e) {
            String where = e.getArgSpec() instanceof CommandLine.Model.OptionSpec option
                    ? io.configuration().origin(option.longestName().substring(2)) + ": "
                    : "";
            throw new Failure(where + describe(e));
        }
    }

    private static CommandLine.ParseResult innermost(CommandLine.ParseResult parsed) {
        return parsed.hasSubcommand() ? innermost(parsed.subcommand()) : parsed;
    }

    private static @Nullable String describe(ParameterException error) {
        return error.getCause() instanceof Failure failure ? failure.getMessage() : error.getMessage();
    }

    /** Only the command that is asked for is built, which shortens every start. */
    private static CommandLine commandLine(Main root, Io io, String wanted) {
        Map<String, Supplier<Object>> commands = new LinkedHashMap<>();
        commands.put("run", () -> new RunCommand(io));
        commands.put("check", () -> new CheckCommand(io));
        commands.put("replay", () -> new ReplayCommand(io));
        commands.put("timeline", () -> new TimelineCommand(io));
        commands.put("evidence", () -> new EvidenceCommand(io));
        commands.put("compare", () -> new CompareCommand(io));
        commands.put("inspect", () -> new InspectCommand(io));
        commands.put("reset", () -> new ResetCommand(io));
        commands.put("manifest", () -> group("Issue manifests.", new ManifestIssueCommand(io)));
        commands.put(
                "checklist",
                () -> group(
                        "Sign, verify and revoke RPKI Signed Checklists.",
                        new ChecklistVerifyCommand(io),
                        new ChecklistSignCommand(io),
                        new ChecklistRevokeCommand(io)));
        commands.put("lab", () -> new LabCommand(io));
        commands.put("ingest", () -> new ServiceCommand.Ingest(io));
        commands.put("validate", () -> new ServiceCommand.Validate(io));
        commands.put(
                "alerts",
                () -> new CommandLine(new ServiceCommand.Alerting(io)).addSubcommand(new SinkTestCommand(io)));
        commands.put("console", () -> new ServiceCommand.Console(io));
        commands.put("registry", () -> new RegistryCommand(io));
        commands.put("completion", () -> new CompletionCommand(io, () -> commandLine(new Main(), io, "")));
        CommandLine line = new CommandLine(root);
        line.getCommandSpec().version("rollcall " + Version.NUMBER);
        commands.forEach((name, command) -> {
            if (name.equals(wanted) || !commands.containsKey(wanted)) {
                line.addSubcommand(name, command.get());
            }
        });
        return line.registerConverter(Duration.class, Durations::parse)
                .registerConverter(Instant.class, Typed::time)
                .registerConverter(Policy.class, Typed::policy)
                .registerConverter(InetSocketAddress.class, Typed::address)
                .registerConverter(Path.class, text -> Typed.path(text, io.environment()))
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setOverwrittenOptionsAllowed(true)
                .setOut(new PrintWriter(io.out(), true, UTF_8))
                .setErr(new PrintWriter(io.err(), true, UTF_8));
    }

    private static CommandLine group(String description, Job... jobs) {
        CommandSpec spec = CommandSpec.create();
        spec.usageMessage().description(description);
        CommandLine group = new CommandLine(spec);
        Arrays.stream(jobs).forEach(group::addSubcommand);
        return group;
    }
}
