package org.rollcall.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.Optional;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Confluent Schema Registry's REST API. Confluent's own client is not on Maven Central. */
public final class RegistryClient implements SchemaRegistry {
    public static final String MEDIA_TYPE = "application/vnd.schemaregistry.v1+json";
    private static final Logger LOG = LoggerFactory.getLogger(RegistryClient.class);
    private static final Duration TIMEOUT = Duration.ofSeconds(5);

    private final String url;
    private final String credentials;
    private final Duration patience;

    private record Reply(int status, String body) {}

    /**
     * @param credentials {@code user:password} for basic authentication, or empty
     * @param patience how long to keep trying a registry that does not answer
     */
    public RegistryClient(String url, String credentials, Duration patience) {
        this.url = url.replaceFirst("/+$", "");
        this.credentials = credentials;
        this.patience = patience;
    }

    @Override
    public int register(String subject, Schema schema) {
        Reply reply = call(
                "/subjects/" + subject + "/versions",
                Json.of("schema", schema.toString()).toString());
        return field(reply, "id").asInt();
    }

    @Override
    public Optional<Schema> schema(int id) {
        Reply reply = call("/schemas/ids/" + id, null);
        return reply.status == 404
                ? Optional.empty()
                : Optional.of(new Schema.Parser().parse(field(reply, "schema").asText()));
    }

    private JsonNode field(Reply reply, String name) {
        try {
            JsonNode field = reply.status == 200 ? Json.parse(reply.body).get(name) : null;
            if (field == null) {
                throw new Failure(
                        "schema registry " + url + " answered " + reply.status + ": " + Text.cut(reply.body, 300));
            }
            return field;
        } catch (IOException e) {
            throw new Failure("schema registry " + url + " did not answer in JSON");
        }
    }

    private Reply call(String path, @Nullable String body) {
        Instant giveUp = Instant.now().plus(patience);
        for (int attempt = 0; ; attempt++) {
            try {
                return once(path, body);
            } catch (IOException e) {
                if (Instant.now().isAfter(giveUp) || !Pause.of(Duration.ofMillis(500))) {
                    throw new Failure("schema registry " + url, e);
                }
                if (attempt == 0) {
                    LOG.warn("Waiting for the schema registry at {}: {}", url, Failure.describe(e));
                }
            }
        }
    }

    private Reply once(String path, @Nullable String body) throws IOException {
        HttpURLConnection connection =
                (HttpURLConnection) URI.create(url + path).toURL().openConnection();
        connection.setConnectTimeout((int) TIMEOUT.toMillis());
        connection.setReadTimeout((int) TIMEOUT.toMillis());
        connection.setRequestProperty("Accept", MEDIA_TYPE);
        if (!credentials.isEmpty()) {
            connection.setRequestProperty(
                    "Authorization", "Basic " + Base64.getEncoder().encodeToString(credentials.getBytes(UTF_8)));
        }
        if (body != null) {
            connection.setDoOutput(true);
            connection.setRequestProperty("Content-Type", MEDIA_TYPE);
            connection.getOutputStream().write(body.getBytes(UTF_8));
        }
        int status = connection.getResponseCode();
        if (status >= 500) {
            throw new IOException("HTTP status " + status);
        }
        try (InputStream in = status < 400 ? connection.getInputStream() : connection.getErrorStream()) {
            return new Reply(status, in == null ? "" : new String(in.readNBytes(1 << 22), UTF_8));
        }
    }
}
