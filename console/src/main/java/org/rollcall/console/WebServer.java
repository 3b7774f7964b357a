package org.rollcall.console;

import io.javalin.Javalin;
import io.javalin.config.SizeUnit;
import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import java.net.InetSocketAddress;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.function.BooleanSupplier;
import org.rollcall.schemas.Failure;
import org.rollcall.schemas.Json;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One process's HTTP listener: health and metrics always, and the API and pages if it runs the console. */
public final class WebServer implements AutoCloseable {
    public static final int UPLOAD_BYTES = 25_000_000;
    private static final Logger LOG = LoggerFactory.getLogger(WebServer.class);

    private final Frontage frontage = ServiceLoader.load(Frontage.class, Frontage.class.getClassLoader())
            .findFirst()
            .orElseThrow();
    private final Javalin server;
    private final String host;

    public record Console(Monitor monitor, Forensics forensics) {}

    public WebServer(
            InetSocketAddress address,
            Optional<String> token,
            Metrics metrics,
            BooleanSupplier ready,
            Optional<Console> console) {
        host = address.getHostString();
        requireToken(address, token);
        Access access = new Access(token);
        server = Javalin.create(config -> {
            config.startup.showJavalinBanner = false;
            config.jetty.host = address.getAddress().getHostAddress();
            config.jetty.port = address.getPort();
            config.http.maxRequestSize = UPLOAD_BYTES;
            config.http.compressionStrategy = io.javalin.compression.CompressionStrategy.NONE;
            config.jetty.multipartConfig.maxTotalRequestSize(UPLOAD_BYTES, SizeUnit.BYTES);
            config.jetty.multipartConfig.maxInMemoryFileSize(UPLOAD_BYTES, SizeUnit.BYTES);
            config.routes.before(http -> {
                access.check(http);
                if (http.req().getContentLengthLong() > UPLOAD_BYTES) {
                    throw new HttpResponseException(
                            413, "An upload may have " + UPLOAD_BYTES / 1_000_000 + " MB at most.");
                }
            });
            config.routes.get("/healthz", http -> http.result("ok\n"));
            config.routes.get("/readyz", http -> {
                Optional<String> trouble =
                        ready.getAsBoolean() ? metrics.trouble().map(reason -> ": " + reason) : Optional.of("");
                http.status(trouble.isEmpty() ? 200 : 503)
                        .result(trouble.map(reason -> "not ready" + reason).orElse("ready") + "\n");
            });
            config.routes.get(
                    "/metrics",
                    http -> http.contentType("text/plain; version=0.0.4; charset=utf-8")
                            .result(metrics.scrape()));
            console.ifPresent(parts -> frontage.addTo(config.routes, parts, access));
            config.routes.exception(
                    HttpResponseException.class,
                    (e, http) -> refuse(http, e.getStatus(), String.valueOf(e.getMessage())));
            config.routes.exception(Failure.class, (e, http) -> refuse(http, 422, String.valueOf(e.getMessage())));
            config.routes.exception(Exception.class, (e, http) -> {
                LOG.warn("{} failed: {}", http.path(), Failure.describe(e));
                refuse(http, 500, "The request failed; the monitor's log says why.");
            });
        });
        try {
            server.start();
        } catch (RuntimeException e) {
            throw new Failure("cannot listen on " + host + ":" + address.getPort(), e);
        }
    }

    public static void requireToken(InetSocketAddress address, Optional<String> token) {
        if (!address.getAddress().isLoopbackAddress() && token.isEmpty()) {
            throw new Failure("--http " + address.getHostString()
                    + " is not a loopback address, so it needs a token: give --token-file, or set ROLLCALL_TOKEN");
        }
    }

    private void refuse(Context http, int status, String message) {
        http.status(status);
        if (http.path().startsWith("/api/")
                || !String.valueOf(http.header("Accept")).contains("text/html")) {
            http.contentType("application/json").result(Json.line(Json.of("error", message)));
        } else {
            frontage.refuse(http, message);
        }
    }

    public String url() {
        return "http://" + (host.contains(":") ? "[" + host + "]" : host) + ":" + server.port() + "/";
    }

    @Override
    public void close() {
        server.stop();
    }
}
