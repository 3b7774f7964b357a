package org.rollcall.cli.config;

import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rollcall.cli.Io;
import org.rollcall.cli.embedded.Ports;
import org.rollcall.console.WebServer;
import org.rollcall.schemas.Failure;
import picocli.CommandLine.Option;

/** Where to listen, and who may ask. */
public final class HttpOptions {
    private static final int USUAL_PORT = 8486;
    private static final int SHORTEST_TOKEN = 16;

    @Option(
            names = "--http",
            paramLabel = "HOST:PORT",
            description = "For the console, API, health and metrics. Default for run and console: 127.0.0.1:8486.")
    private @Nullable InetSocketAddress address;

    @Option(
            names = "--token-file",
            paramLabel = "FILE",
            description = "Holds the token that any address but loopback needs. Default: ROLLCALL_TOKEN.")
    private @Nullable Path tokenFile;

    /** Checked before anything starts. */
    public record Listener(InetSocketAddress address, Optional<String> token) {}

    /** @param anyway listen even if no address is given */
    public Optional<Listener> listener(Io io, boolean anyway) {
        if (address == null && !anyway) {
            return Optional.empty();
        }
        Listener listener = new Listener(
                address != null ? address : new InetSocketAddress("127.0.0.1", Ports.free(USUAL_PORT)),
                token(tokenFile, io));
        WebServer.requireToken(listener.address, listener.token);
        return Optional.of(listener);
    }

    public static Optional<String> token(@Nullable Path file, Io io) {
        Optional<String> token = file != null
                ? Optional.of(Typed.text(file).strip())
                : Optional.ofNullable(io.environment().get("ROLLCALL_TOKEN")).filter(text -> !text.isEmpty());
        if (token.filter(text -> !text.matches("[!-~]{" + SHORTEST_TOKEN + ",}"))
                .isPresent()) {
            throw new Failure((file == null ? "ROLLCALL_TOKEN" : file) + ": a token has at least " + SHORTEST_TOKEN
                    + " characters, and no spaces");
        }
        return token;
    }
}
