package org.rollcall.alerts.sink;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.rollcall.schemas.Failure;
import org.rollcall.schemas.Version;

/** Posts JSON to one URL. */
final class Post {
    private static final Duration TIMEOUT = Duration.ofSeconds(10);
    private static final long LONGEST_WAIT = 3600;

    private final URI url;
    private final HttpClient client;
    private final Optional<String> token;

    Post(URI url, SinkSettings settings) {
        this.url = url;
        token = settings.secret("token");
        if (token.filter(text -> !text.matches("[ -~]+")).isPresent()) {
            throw settings.wrong("token", "must be one line of ASCII");
        }
        client = HttpClient.newBuilder()
                .connectTimeout(TIMEOUT)
                .version(HttpClient.Version.HTTP_1_1)
                .sslContext(settings.tls())
                .build();
    }

    void send(String json, Map<String, String> headers) throws IOException {
        HttpRequest.Builder request = HttpRequest.newBuilder(url)
                .header("Content-Type", "application/json")
                .header("User-Agent", Version.AGENT)
                .POST(HttpRequest.BodyPublishers.ofString(json));
        headers.forEach(request::header);
        token.ifPresent(secret -> request.header("Authorization", "Bearer " + secret));
        // The request's own timeout ends with the headers; this one covers the body too.
        CompletableFuture<HttpResponse<Void>> pending =
                client.sendAsync(request.build(), HttpResponse.BodyHandlers.discarding());
        try {
            HttpResponse<Void> response = pending.get(TIMEOUT.toSeconds(), TimeUnit.SECONDS);
            if (response.statusCode() / 100 != 2) {
                long wait = response.headers()
                        .firstValue("Retry-After")
                        .filter(value -> value.matches("[0-9]{1,9}"))
                        .map(Long::parseLong)
                        .orElse(0L);
                throw new Sink.Busy(
                        "HTTP status " + response.statusCode(), Duration.ofSeconds(Math.min(wait, LONGEST_WAIT)));
            }
        } catch (ExecutionException e) {
            throw new IOException(Failure.describe(e));
        } catch (TimeoutException e) {
            throw new IOException("no answer within " + TIMEOUT.toSeconds() + " s");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException();
        } finally {
            pending.cancel(true);
        }
    }
}
