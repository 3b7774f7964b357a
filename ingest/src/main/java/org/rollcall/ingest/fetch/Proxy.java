package org.rollcall.ingest.fetch;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rollcall.schemas.Failure;

/**
 * An HTTP proxy, for HTTPS and rsync alike.
 *
 * @param direct hosts and domains that are reached without it
 */
public record Proxy(URI uri, List<String> direct) {
    /** The one given, or else the one that {@code https_proxy} and {@code no_proxy} describe. */
    public static Optional<Proxy> of(@Nullable String given, Map<String, String> environment) {
        UnaryOperator<String> variable =
                name -> environment.getOrDefault(name, environment.getOrDefault(name.toUpperCase(Locale.ROOT), ""));
        String text = given != null ? given : variable.apply("https_proxy");
        if (text.isBlank()) {
            return Optional.empty();
        }
        try {
            URI uri = new URI(text.contains("://") ? text : "http://" + text);
            if (uri.getHost() == null || !uri.getScheme().matches("https?")) {
                throw new URISyntaxException("", "");
            }
            return Optional.of(new Proxy(
                    uri,
                    given != null
                            ? List.of()
                            : Stream.of(("localhost,127.0.0.1," + variable.apply("no_proxy"))
                                            .toLowerCase(Locale.ROOT)
                                            .split("[,\\s]+"))
                                    .map(entry -> entry.replaceFirst("^\\*?\\.", ""))
                                    .toList()));
        } catch (URISyntaxException e) {
            throw new Failure("the proxy must be given as http://HOST:PORT");
        }
    }

    boolean serves(String host) {
        return direct.stream()
                .noneMatch(entry -> entry.equals("*") || host.equals(entry) || host.endsWith("." + entry));
    }
}
