package org.rollcall.ingest.fetch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import javax.net.ssl.SSLHandshakeException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rollcall.issuer.lab.RrdpServer;
import org.rollcall.rpki.Hash;
import org.rollcall.schemas.Pause;
import org.rollcall.schemas.Trust;
import org.rollcall.schemas.Version;

class HttpsTest {
    private static final byte[] BODY = "body".getBytes(UTF_8);
    private static RrdpServer server;
    private static Https https;

    @TempDir
    static Path directory;

    @BeforeAll
    static void start() throws IOException {
        server = new RrdpServer("localhost", 0);
        https = new Https(
                new AddressGuard(true),
                Trust.withRoots(List.of(Files.writeString(
                        directory.resolve("root.pem"), server.tls().rootPem()))),
                Optional.empty(),
                Duration.ofSeconds(4));
    }

    @AfterAll
    static void stop() {
        https.close();
        server.close();
    }

    private static Optional<Https.Download> get(Https.Validators known, HttpHandler handler) throws IOException {
        server.intercept(exchange -> {
            handler.handle(exchange);
            return true;
        });
        return https.get(
                server.origin() + "/first",
                known,
                directory.resolve("download"),
                100_000,
                Instant.now().plusSeconds(60));
    }

    private static void assertRefused(String cause, HttpHandler handler) {
        assertThatThrownBy(() -> get(Https.Validators.NONE, handler)).hasMessageContaining(cause);
    }

    private static void gzip(HttpExchange exchange, byte[] body) throws IOException {
        exchange.getResponseHeaders().set("Content-Encoding", "gzip");
        exchange.sendResponseHeaders(200, 0);
        try (OutputStream out = new GZIPOutputStream(exchange.getResponseBody())) {
            out.write(body);
        }
    }

    private static void redirect(HttpExchange exchange, String location) throws IOException {
        exchange.getResponseHeaders().set("Location", location);
        exchange.sendResponseHeaders(302, -1);
    }

    @Test
    void itAsksConditionallyAndForGzipAndHashesThePlainBytes() throws IOException {
        List<com.sun.net.httpserver.Headers> seen = new CopyOnWriteArrayList<>();
        Https.Download download = get(Https.Validators.NONE, exchange -> {
                    exchange.getResponseHeaders().set("ETag", "\"1\"");
                    exchange.getResponseHeaders().set("Last-Modified", "Mon, 02 Mar 2026 00:00:00 GMT");
                    gzip(exchange, BODY);
                })
                .orElseThrow();

        assertThat(download.hash()).isEqualTo(Hash.of(BODY));
        assertThat(get(download.validators(), exchange -> {
                    seen.add(exchange.getRequestHeaders());
                    exchange.sendResponseHeaders(304, -1);
                }))
                .isEmpty();
        assertThat(Stream.of("If-None-Match", "If-Modified-Since", "Accept-Encoding", "User-Agent")
                        .map(seen.get(0)::getFirst))
                .containsExactly("\"1\"", "Mon, 02 Mar 2026 00:00:00 GMT", "gzip", Version.AGENT);
    }

    @Test
    void redirectsAreFollowedWithinTheOriginAndNotForEver() throws IOException {
        assertThat(get(Https.Validators.NONE, exchange -> {
                    if (exchange.getRequestURI().getPath().equals("/first")) {
                        redirect(exchange, "/second");
                    } else {
                        gzip(exchange, BODY);
                    }
                }))
                .isPresent();
        assertRefused("redirects", exchange -> redirect(exchange, "/again"));
        assertRefused(
                "another origin",
                exchange -> redirect(exchange, server.origin().replace("localhost", "127.0.0.1") + "/"));
    }

    @Test
    void endlessOversizedAndSlowRepliesAreRefused() {
        assertRefused("larger than", exchange -> exchange.sendResponseHeaders(200, 1L << 40));
        assertRefused("larger than", exchange -> gzip(exchange, new byte[10_000_000]));
        for (Duration pause : List.of(Duration.ZERO, Duration.ofMillis(200))) {
            assertRefused(pause.isZero() ? "larger than" : "too slow", exchange -> {
                exchange.sendResponseHeaders(200, 0);
                while (Pause.of(pause)) {
                    exchange.getResponseBody().write(new byte[100]);
                    exchange.getResponseBody().flush();
                }
            });
        }
    }

    @Test
    void anUnknownTlsRootIsRefused() {
        try (Https wary = new Https(
                new AddressGuard(true), Trust.withRoots(List.of()), Optional.empty(), Duration.ofSeconds(30))) {
            assertThatThrownBy(() -> wary.get(
                            server.anchorUri(),
                            Https.Validators.NONE,
                            directory.resolve("download"),
                            100,
                            Instant.now().plusSeconds(60)))
                    .isInstanceOf(SSLHandshakeException.class);
        }
    }

    /** Literals are only classified here; nothing connects to them. */
    @ParameterizedTest
    @CsvSource({
        "127.0.0.1,true",
        "10.0.0.1,true",
        "169.254.0.1,true",
        "::1,true",
        "fd00::1,true",
        "fe80::1,true",
        "64:ff9b::a00:1,true",
        "192.0.2.1,false",
        "2001:db8::1,false"
    })
    void privateAndLinkLocalAddressesAreDubious(String literal, boolean dubious) throws IOException {
        assertThat(AddressGuard.isDubious(InetAddress.getByName(literal))).isEqualTo(dubious);
    }
}
