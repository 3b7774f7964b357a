package org.rollcall.cli.config;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.rollcall.rpki.Policy;
import org.rollcall.rpki.TypedText;
import org.rollcall.schemas.Failure;
import picocli.CommandLine;

/** Values and files as people type them. */
public final class Typed {
    private static final int TEXT_BYTES = 16 << 20;
    private static final Pattern TIME = Pattern.compile(
            "([0-9]{4})-?([0-9]{2})-?([0-9]{2})(?:[T ]([0-9]{2})(?::?([0-9]{2})(?::?([0-9]{2})(?:[.,][0-9]+)?)?)?)? ?(?:Z|UTC|GMT|([+-][0-9]{2}(?::?[0-9]{2})?))?");

    private Typed() {}

    /** ISO 8601, in UTC unless it has an offset; or a date alone. */
    public static Instant time(String typed) {
        Matcher time = TIME.matcher(typed.strip().toUpperCase(Locale.ROOT));
        try {
            if (time.matches()) {
                IntUnaryOperator field = group -> Integer.parseInt(requireNonNullElse(time.group(group), "0"));
                return LocalDateTime.of(
                                field.applyAsInt(1),
                                field.applyAsInt(2),
                                field.applyAsInt(3),
                                field.applyAsInt(4),
                                field.applyAsInt(5),
                                field.applyAsInt(6))
                        .toInstant(ZoneOffset.of(requireNonNullElse(time.group(7), "Z")));
            }
        } catch (DateTimeException e) {
            throw new Failure("'" + typed + "' is not a time: " + e.getMessage());
        }
        if (typed.strip().equalsIgnoreCase("now")) {
            return Instant.now();
        }
        throw new Failure("'" + typed + "' is not a time such as 2026-03-02T01:10:00Z or 2026-03-02");
    }

    /** The end of a span: a date alone takes in its whole day. */
    public static final class Until implements CommandLine.ITypeConverter<Instant> {
        @Override
        public Instant convert(String typed) {
            return time(typed).plusSeconds(typed.strip().matches("[0-9]{4}-?[0-9]{2}-?[0-9]{2}") ? 86_399 : 0);
        }
    }

    public static Policy policy(String typed) {
        return Arrays.stream(Policy.values())
                .filter(policy -> policy.name().equalsIgnoreCase(typed.replaceAll("[ _-]", "")))
                .findFirst()
                .orElseThrow(
                        () -> new Failure("'" + typed + "' is not a policy; there are rfc9286, rfc6486 and draft-07"));
    }

    /** A port alone is on loopback. */
    public static InetSocketAddress address(String typed) {
        Matcher address =
                Pattern.compile("(?:http://)?(?:\\[?(.*?)]?:)?([0-9]{1,5})/?").matcher(typed.strip());
        if (!address.matches() || Integer.parseInt(address.group(2)) > 65_535) {
            throw new Failure("'" + typed + "' is not HOST:PORT");
        }
        String host = requireNonNullElse(address.group(1), "");
        InetSocketAddress resolved =
                new InetSocketAddress(host.isEmpty() ? "127.0.0.1" : host, Integer.parseInt(address.group(2)));
        if (resolved.isUnresolved()) {
            throw new Failure("'" + host + "' is not a known host");
        }
        return resolved;
    }

    /** No shell has expanded a tilde in a configuration file. */
    public static Path path(String typed, Map<String, String> environment) {
        return Path.of(
                typed.startsWith("~/")
                        ? environment.getOrDefault("HOME", System.getProperty("user.home")) + typed.substring(1)
                        : typed);
    }

    public static byte[] bytes(Path file, int limit) {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(limit + 1);
            if (bytes.length > limit) {
                throw new Failure(file + ": larger than " + limit + " bytes");
            }
            return bytes;
        } catch (IOException e) {
            throw new Failure(file.toString(), e);
        }
    }

    public static String text(Path file) {
        return TypedText.decode(bytes(file, TEXT_BYTES));
    }
}
