package org.rollcall.cli.config;

import static java.util.Comparator.comparing;
import static java.util.Objects.requireNonNullElse;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rollcall.schemas.Failure;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/** The configuration file and the environment, as defaults for the flags of the same names. */
public final class Configuration implements CommandLine.IDefaultValueProvider {
    public static final Configuration NONE = new Configuration(null, Map.of(), Map.of(), List.of());
    private static final String VARIABLE = "ROLLCALL_";
    private static final Pattern LINE = Pattern.compile("(?:export\\s+)?-{0,2}([A-Za-z][\\w.-]*)\\s*(?:[=:]\\s*(.*))?");

    /** Other commands have flags of these names too, and share the file. */
    private static final Set<String> ONE_RUN = Set.of("at", "vrps");

    private final @Nullable Path path;
    private final Map<String, String> file;
    private final Map<String, String> environment;
    private final List<String> arguments;

    private Configuration(
            @Nullable Path path, Map<String, String> file, Map<String, String> environment, List<String> arguments) {
        this.arguments = arguments;
        this.path = path;
        this.file = file;
        this.environment = environment;
    }

    /** @param run the command whose options are the keys that a file may have */
    public static Configuration load(String[] arguments, Map<String, String> environment, Supplier<CommandSpec> run) {
        String name = environment.getOrDefault(VARIABLE + "CONFIG", "");
        for (int i = 0; i < arguments.length; i++) {
            name = arguments[i].startsWith("--config=")
                    ? arguments[i].substring("--config=".length())
                    : arguments[i].equals("--config") && i + 1 < arguments.length ? arguments[i + 1] : name;
        }
        Path path = name.isEmpty() ? null : Typed.path(name, environment);
        return new Configuration(
                path, path == null ? Map.of() : read(path, run.get()), environment, List.of(arguments));
    }

    /** A pipe would now seem empty, and so take every setting away. */
    public void requireRereadable() {
        if (path != null && Files.exists(path) && !Files.isRegularFile(path)) {
            throw new Failure(path + ": not a regular file, so it cannot be read again");
        }
    }

    /** Where a key's value comes from when no flag gives it, for an error about that value. */
    public String origin(String key) {
        return hasVariable(key) || path == null ? variable(key) : path + ": " + key;
    }

    boolean hasVariable(String key) {
        return environment.containsKey(variable(key));
    }

    String inFile(String key) {
        return file.getOrDefault(key, "");
    }

    private static String variable(String key) {
        return VARIABLE + key.toUpperCase(Locale.ROOT).replace('-', '_');
    }

    private static Map<String, String> read(Path path, CommandSpec run) {
        Map<String, String> values = new HashMap<>();
        String[] lines = Typed.text(path).split("\\R");
        for (int i = 0; i < lines.length; i++) {
            String text = lines[i].strip();
            if (text.isEmpty() || text.startsWith("#") || text.startsWith(";")) {
                continue;
            }
            String where = path + ": line " + (i + 1) + ": ";
            Matcher line = LINE.matcher(text);
            if (!line.matches()) {
                throw new Failure(where + "wanted key = value");
            }
            String key = line.group(1).toLowerCase(Locale.ROOT).replace('_', '-');
            CommandLine.Model.OptionSpec option = run.findOption("--" + key);
            if (ONE_RUN.contains(key)) {
                throw new Failure(where + key + " is about one run, so it can only be a flag");
            }
            if (option == null && !key.matches("(kafka|topic-config)\\..+|sink\\.[^.]+\\..+")) {
                throw new Failure(where + "unknown key " + key + suggestion(key, run));
            }
            if (line.group(2) == null && (option == null || !option.typeInfo().isBoolean())) {
                throw new Failure(where + key + " needs a value");
            }
            String value = unquote(requireNonNullElse(line.group(2), "true"));
            if (values.containsKey(key) && (option == null || !option.isMultiValue())) {
                throw new Failure(where + key + " is set twice");
            }
            values.merge(key, value, (first, second) -> first + "," + second);
        }
        return values;
    }

    private static String unquote(String value) {
        Matcher quoted =
                Pattern.compile("[\"'\\p{Pi}](.*?)[\"'\\p{Pf}]\\s*(#.*)?").matcher(value);
        return quoted.matches() ? quoted.group(1) : value.replaceFirst("(^|\\s+)#(\\s.*)?$", "");
    }

    private static String suggestion(String key, CommandSpec run) {
        Function<String, Long> shared = name -> IntStream.range(1, name.length())
                        .filter(i -> key.contains(name.substring(i - 1, i + 1)))
                        .count()
                * 200
                / (key.length() + name.length());
        return run.options().stream()
                .map(option -> option.longestName().substring(2))
                .max(comparing(shared))
                .filter(name -> shared.apply(name) >= 35)
                .map(name -> "; did you mean " + name + "?")
                .orElse("");
    }

    @Override
    public @Nullable String defaultValue(CommandLine.Model.ArgSpec argument) {
        if (!(argument instanceof CommandLine.Model.OptionSpec option) || option.usageHelp() || option.versionHelp()) {
            return null;
        }
        // Picocli sets a flag to the opposite of its default.
        if (option.typeInfo().isBoolean() && Arrays.stream(option.names()).anyMatch(arguments::contains)) {
            return null;
        }
        String key = option.longestName().substring(2);
        String value = environment.getOrDefault(variable(key), inFile(key));
        return value.isEmpty()
                ? null
                : !option.typeInfo().isBoolean()
                        ? value
                        : value.replaceFirst("(?i)^(yes|on|1)$", "true").replaceFirst("(?i)^(no|off|0)$", "false");
    }

    /** The keys that start with {@code kafka.}, without that. */
    Map<String, String> kafka() {
        return section("kafka", rest -> rest.replace('_', '.'));
    }

    /** The keys that start with {@code topic-config.}, without that. */
    Map<String, String> topics() {
        return section(
                "topic-config", rest -> rest.replaceFirst("^dead_", "dead-").replace('_', '.'));
    }

    /** The keys that start with {@code sink.}, without that. */
    Map<String, String> sinks() {
        return section("sink", rest -> rest.replaceFirst("_", ".").replace('_', '-'));
    }

    private Map<String, String> section(String name, UnaryOperator<String> keyOfVariable) {
        Map<String, String> values = new TreeMap<>();
        file.forEach((key, value) -> {
            if (key.startsWith(name + ".")) {
                values.put(key.substring(name.length() + 1), value);
            }
        });
        String prefix = variable(name) + "_";
        environment.forEach((variable, value) -> {
            if (variable.startsWith(prefix)) {
                values.put(
                        keyOfVariable.apply(variable.substring(prefix.length()).toLowerCase(Locale.ROOT)), value);
            }
        });
        return values;
    }
}
