package org.rollcall.console.api;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import io.javalin.http.BadRequestResponse;
import io.javalin.http.Context;
import io.javalin.http.NotFoundResponse;
import io.javalin.http.UploadedFile;
import java.io.IOException;
import java.io.InputStream;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.rollcall.console.Forensics;
import org.rollcall.console.Monitor;
import org.rollcall.console.Picture;
import org.rollcall.console.WebServer;
import org.rollcall.schemas.Durations;
import org.rollcall.schemas.Failure;
import org.rollcall.schemas.Text;
import org.rollcall.schemas.avro.Silence;
import org.rollcall.schemas.view.AlertCode;

/** The requests that bring something: a silence, or a checklist with its files. */
public final class Writes {
    private static final Set<String> FIELDS =
            Set.of("reason", "until", "duration", "alertId", "code", "trustAnchor", "repository", "publicationPoint");
    private static final Duration LONGEST = Duration.ofDays(366);

    public static final int UPLOAD_BYTES = WebServer.UPLOAD_BYTES;

    private Writes() {}

    public static Silence silence(Monitor monitor, Map<String, String> given) {
        Map<String, String> fields = new HashMap<>();
        given.forEach((name, value) -> {
            if (!FIELDS.contains(name) || value.length() > 2048) {
                throw new BadRequestResponse(
                        Text.cut(name, 40) + (FIELDS.contains(name) ? " is too long." : " is no field of a silence."));
            }
            if (!value.isBlank()) {
                fields.put(name, value.strip());
            }
        });
        Instant now = Instant.now().truncatedTo(ChronoUnit.SECONDS);
        Instant until = end(fields, now);
        if (!fields.containsKey("reason") || !until.isAfter(now) || until.isAfter(now.plus(LONGEST))) {
            throw new BadRequestResponse("A silence needs a reason, and an end within a year.");
        }
        if (fields.keySet().stream().allMatch(Set.of("reason", "until", "duration")::contains)) {
            throw new BadRequestResponse(
                    "A silence must match an alertId, code, trustAnchor, repository or publicationPoint.");
        }
        if (fields.containsKey("code") && AlertCode.of(fields.get("code")).isEmpty()) {
            throw new BadRequestResponse("There is no alert code " + Text.cut(fields.get("code"), 40) + ".");
        }
        Silence silence = new Silence(
                Text.idOf(UUID.randomUUID()),
                fields.get("reason"),
                now.toString(),
                until.toString(),
                fields.get("alertId"),
                fields.get("code"),
                fields.get("trustAnchor"),
                fields.get("repository"),
                fields.get("publicationPoint"));
        monitor.save(silence);
        return silence;
    }

    private static Instant end(Map<String, String> fields, Instant now) {
        try {
            return fields.containsKey("until")
                    ? OffsetDateTime.parse(fields.get("until")).toInstant()
                    : now.plus(Durations.parse(fields.getOrDefault("duration", "0")));
        } catch (DateTimeException | Failure e) {
            throw new BadRequestResponse("until must be like 2026-03-02T08:00:00Z, or duration like 2h.");
        }
    }

    /** It is kept with an end of now, so that a sink that was down still learns what was held back. */
    public static void endSilence(Monitor monitor, String id) {
        Silence silence = monitor.read(Picture::silences).stream()
                .filter(candidate -> candidate.getId().equals(id))
                .findFirst()
                .orElseThrow(() -> new NotFoundResponse("There is no such silence."));
        monitor.save(Silence.newBuilder(silence)
                .setUntil(Instant.now().truncatedTo(ChronoUnit.SECONDS).toString())
                .build());
    }

    public static JsonNode verify(Context http, Forensics forensics) throws IOException {
        UploadedFile checklist;
        try {
            checklist = http.isMultipartFormData() ? http.uploadedFile("checklist") : null;
        } catch (Exception e) {
            // Jetty's checked exceptions come through Javalin undeclared.
            throw new BadRequestResponse("The upload is damaged, or larger than " + UPLOAD_BYTES / 1_000_000 + " MB.");
        }
        if (checklist == null) {
            throw new BadRequestResponse("Wanted multipart/form-data with a file named checklist.");
        }
        boolean nameless = Set.of("true", "on").contains(String.valueOf(http.formParam("ignoreNames")));
        List<Forensics.Digest> files = new ArrayList<>();
        for (UploadedFile file : http.uploadedFiles("file")) {
            if (!file.filename().isEmpty()) {
                files.add(new Forensics.Digest(
                        file.filename(), nameless ? null : file.filename(), Text.sha256(bytes(file))));
            }
        }
        for (String digest : http.formParams("digest")) {
            if (!digest.matches("(?s)[0-9A-Fa-f]{64}( .+)?")) {
                throw new BadRequestResponse(
                        "A digest is a SHA-256 in hex, then a space and the file's name if it has one.");
            }
            String name = digest.length() > 64 ? digest.substring(65) : null;
            files.add(new Forensics.Digest(
                    requireNonNullElse(name, digest),
                    nameless ? null : name,
                    HexFormat.of().parseHex(digest, 0, 64)));
        }
        return forensics.verify(bytes(checklist), files);
    }

    private static byte[] bytes(UploadedFile file) throws IOException {
        try (InputStream in = file.content()) {
            return in.readAllBytes();
        }
    }
}
