package org.rollcall.cli.output;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import org.rollcall.rpki.Policy;
import org.rollcall.rpki.Tal;
import org.rollcall.rpki.draft07.CertificateRequest;
import org.rollcall.rpki.object.Aspa;
import org.rollcall.rpki.object.Checklist;
import org.rollcall.rpki.object.Crl;
import org.rollcall.rpki.object.Flaw;
import org.rollcall.rpki.object.Ghostbusters;
import org.rollcall.rpki.object.Manifest;
import org.rollcall.rpki.object.Oids;
import org.rollcall.rpki.object.Payload;
import org.rollcall.rpki.object.Reason;
import org.rollcall.rpki.object.ResourceCertificate;
import org.rollcall.rpki.object.Roa;
import org.rollcall.rpki.object.RpkiObject;
import org.rollcall.rpki.object.Salvage;
import org.rollcall.rpki.object.Tak;
import org.rollcall.schemas.Json;
import org.rollcall.schemas.Text;

/** Objects as {@code inspect} shows them. */
public final class Descriptions {
    /** For content that could not be read. */
    private static final Map<String, String> TYPES = Map.of(
            Oids.MANIFEST.getId(),
            "manifest",
            Oids.ROA.getId(),
            "roa",
            Oids.ASPA.getId(),
            "aspa",
            Oids.CHECKLIST.getId(),
            "checklist",
            Oids.GHOSTBUSTERS.getId(),
            "ghostbusters",
            Oids.TAK.getId(),
            "tak");

    private Descriptions() {}

    public static ObjectNode of(RpkiObject object, Policy policy) {
        ObjectNode json = Json.of("type", "unknown");
        if (object instanceof RpkiObject.CertificateFile file) {
            json.put("type", "certificate").setAll(certificate(file.certificate()));
        } else if (object instanceof RpkiObject.CrlFile file) {
            Crl crl = file.crl();
            json.put("type", "crl")
                    .setAll(Json.of(
                            "issuer",
                            crl.issuerName(),
                            "issuerKeyId",
                            crl.issuerKeyId(),
                            "crlNumber",
                            hasNumber(file) ? crl.number() : null,
                            "thisUpdate",
                            time(crl.thisUpdate()),
                            "nextUpdate",
                            time(crl.nextUpdate()),
                            "revoked",
                            crl.revoked().stream()
                                    .map(serial -> serial.toString(16))
                                    .toList()));
        } else if (object instanceof RpkiObject.Signed signed) {
            json.setAll(payload(signed.payload()));
            json.setAll(Json.of(
                    "signingTime",
                    signed.signingTime().isPresent() ? time(signed.signingTime().getAsLong()) : null,
                    "ee",
                    signed.ee().equals(Salvage.NO_CERTIFICATE) ? null : certificate(signed.ee())));
        }
        return json.setAll(Json.of(
                "problems",
                Flaw.fatal(object.flaws(), policy).stream().map(Exports::json).toList(),
                "deviations",
                Flaw.weighing(object.flaws(), Reason.Weight.DEVIATION, policy).stream()
                        .map(Exports::json)
                        .toList()));
    }

    /** In a flawed CRL, 0 may stand for a number that was not read. */
    private static boolean hasNumber(RpkiObject.CrlFile file) {
        return file.crl().number().signum() > 0
                || file.flaws().stream()
                        .noneMatch(flaw -> flaw.reason() == Reason.CRL_NUMBER || flaw.reason() == Reason.MALFORMED);
    }

    public static ObjectNode of(Tal tal) {
        return Json.of("type", "tal", "uris", tal.uris(), "keyId", tal.keyId());
    }

    public static ObjectNode of(CertificateRequest request) {
        return Json.of(
                "type",
                "certificate-request",
                "subject",
                request.subject(),
                "purpose",
                request.purpose(),
                "locations",
                request.locations(),
                "problems",
                request.problems(),
                "deviations",
                request.advice());
    }

    private static ObjectNode payload(Payload payload) {
        if (payload instanceof Manifest manifest) {
            return Json.of(
                    "type",
                    "manifest",
                    "manifestNumber",
                    manifest.number(),
                    "thisUpdate",
                    time(manifest.thisUpdate()),
                    "nextUpdate",
                    time(manifest.nextUpdate()),
                    "files",
                    manifest.files().stream()
                            .map(file -> Json.of("name", file.file(), "hash", file.hash()))
                            .toList());
        }
        if (payload instanceof Roa roa) {
            return Json.of(
                    "type",
                    "roa",
                    "asn",
                    roa.asn(),
                    "prefixes",
                    roa.prefixes().stream()
                            .map(entry -> Json.of("prefix", entry.prefix(), "maxLength", entry.maxLength()))
                            .toList());
        }
        if (payload instanceof Aspa aspa) {
            return Json.of("type", "aspa", "customer", aspa.customer(), "providers", aspa.providers());
        }
        if (payload instanceof Checklist checklist) {
            return Json.of(
                    "type",
                    "checklist",
                    "resources",
                    checklist.resources().describe().toList(),
                    "files",
                    checklist.entries().stream()
                            .map(entry -> Json.of("name", entry.fileName(), "hash", entry.hash()))
                            .toList());
        }
        if (payload instanceof Tak tak) {
            return Json.of(
                    "type",
                    "tak",
                    "current",
                    key(tak.current()),
                    "predecessor",
                    key(tak.predecessor()),
                    "successor",
                    key(tak.successor()));
        }
        if (payload instanceof Ghostbusters contact) {
            return Json.of(
                    "type", "ghostbusters", "vcard", contact.vcard().lines().toList());
        }
        String contentType = ((Payload.Other) payload).contentType();
        return Json.of("type", TYPES.getOrDefault(contentType, "signed-object"), "contentType", contentType);
    }

    private static @Nullable String time(long seconds) {
        return seconds == Salvage.NO_TIME ? null : Text.time(seconds);
    }

    private static @Nullable ObjectNode key(Tak.@Nullable Key key) {
        return key == null ? null : Json.of("comments", key.comments(), "uris", key.uris(), "keyId", key.keyId());
    }

    private static ObjectNode certificate(ResourceCertificate c) {
        ResourceCertificate.Access access = c.access();
        ObjectNode json = Json.of(
                "role",
                c.role().name().toLowerCase(Locale.ROOT).replace('_', '-'),
                "serial",
                c.serial().toString(16),
                "subject",
                c.subjectName(),
                "issuer",
                c.issuerName(),
                "keyId",
                c.keyId(),
                "issuerKeyId",
                c.issuerKeyId(),
                "notBefore",
                time(c.notBefore()),
                "notAfter",
                time(c.notAfter()),
                "resources",
                c.resources().describe().toList(),
                "caIssuers",
                access.issuer(),
                "crl",
                access.crl(),
                "caRepository",
                access.repository(),
                "rpkiManifest",
                access.manifests(),
                "rpkiNotify",
                access.notification(),
                "signedObject",
                access.signedObjects());
        json.properties()
                .removeIf(field -> field.getValue().isTextual()
                        && field.getValue().asText().isEmpty());
        return json;
    }

    /** The same fields, aligned, with empty ones left out. */
    public static void print(JsonNode json, String indent, Printer printer) {
        json.properties().forEach(field -> {
            JsonNode value = field.getValue();
            if (value.isObject()) {
                printer.line(indent + field.getKey());
                print(value, indent + "  ", printer);
                return;
            }
            String label = indent + field.getKey();
            for (JsonNode item : value.isArray() ? value : value.isNull() ? List.<JsonNode>of() : List.of(value)) {
                printer.line(String.format("%-18s %s", label, text(item)));
                label = "";
            }
        });
    }

    private static String text(JsonNode item) {
        if (item.has("reason")) {
            StringJoiner validators = new StringJoiner(", ", " (dropped by ", ")").setEmptyValue("");
            item.path("droppedBy").forEach(name -> validators.add(name.asText()));
            return item.path("reason").asText() + " (" + item.path("reference").asText() + "): wanted "
                    + item.path("wanted").asText() + ", seen "
                    + item.path("seen").asText() + validators;
        }
        if (item.has("hash")) {
            return item.path("hash").asText() + "  " + item.path("name").asText("");
        }
        return item.has("prefix")
                ? item.path("prefix").asText() + " up to /"
                        + item.path("maxLength").asText()
                : item.asText();
    }
}
