package org.rollcall.console.web;

import static java.util.Comparator.comparing;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import io.javalin.http.BadRequestResponse;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.rollcall.console.Census;
import org.rollcall.console.Picture;
import org.rollcall.console.api.Query;
import org.rollcall.schemas.Durations;
import org.rollcall.schemas.ObjectLog;
import org.rollcall.schemas.Text;
import org.rollcall.schemas.avro.AlertEvent;
import org.rollcall.schemas.avro.CaStatus;
import org.rollcall.schemas.avro.Condition;
import org.rollcall.schemas.avro.RepositoryStatus;
import org.rollcall.schemas.avro.RouteImpact;
import org.rollcall.schemas.avro.Silence;
import org.rollcall.schemas.view.AlertCode;
import org.rollcall.schemas.view.Alerts;
import org.rollcall.schemas.view.Ca;

/** Small pieces of wording for the templates. */
public final class Show {
    /** Routes that turn invalid cost most, then VRPs. */
    public static final Comparator<AlertEvent> BY_IMPACT = comparing(
                    (AlertEvent event) -> event.getTrustAnchor() != null)
            .thenComparing(event -> event.getImpact().getRoutes() == null
                    ? 0
                    : -event.getImpact().getRoutes().getInvalid())
            .thenComparing(event -> -event.getImpact().getVrps())
            .thenComparing(Alerts.WORST_FIRST);

    private Show() {}

    public static String number(long number) {
        return String.format(Locale.ROOT, "%,d", number);
    }

    public static String time(long seconds) {
        return seconds == 0 ? "never" : Text.time(seconds).replace('T', ' ').replace("Z", " UTC");
    }

    /** An alert's sentence, with its times written as the rest of the page has them. */
    public static String text(String sentence) {
        return sentence.replaceAll("([0-9]{4}-[0-9]{2}-[0-9]{2})T([0-9]{2}:[0-9]{2}:[0-9]{2})Z", "$1 $2 UTC");
    }

    /** What an alert names, in one line of a timeline. */
    public static String cause(AlertEvent event) {
        String files = event.getFiles().stream()
                .limit(10)
                .filter(file -> !event.getDetail().contains(file))
                .collect(joining(", "));
        String cause = ((files.isEmpty() ? "" : files + ". ") + event.getDetail()).strip();
        return cause.isEmpty() ? event.getMessage() : cause;
    }

    public static List<RepositoryStatus> peers(Picture now) {
        return List.copyOf(now.view()
                .repositories()
                .subMap(ObjectLog.PEER, ObjectLog.PEER + "~")
                .values());
    }

    public static String title(AlertEvent event) {
        return event.getCode().equals(AlertCode.MASS_FAILURE.text())
                ? event.getCode() + ": " + String.join(", ", event.getReasons())
                : event.getCode();
    }

    /** Red is for what touches the reader. With no watch list, that is whatever costs VRPs; with any, the monitor's own state. */
    public static String tone(Picture now, List<AlertEvent> headlines) {
        boolean watching =
                !now.watching().entries().isEmpty() || headlines.stream().anyMatch(Alerts::isWatched);
        return headlines.stream()
                        .anyMatch(event -> event.getSeverity().equals(Alerts.CRITICAL)
                                && (Alerts.isWatched(event)
                                        || event.getTrustAnchor() == null
                                        || event.getCode().equals(AlertCode.TRUST_ANCHOR_INVALID.text())
                                        || (!watching && event.getImpact().getVrps() > 0)))
                ? Alerts.CRITICAL
                : headlines.stream()
                                .anyMatch(event -> Alerts.isWatched(event)
                                        || event.getImpact().getVrps() > 0
                                        || event.getCaKeyId() == null)
                        ? Alerts.WARNING
                        : Alerts.INFO;
    }

    /** When the fault began, where the signed times tell; the alert's own time is only when it was seen. */
    public static String began(Picture now, AlertEvent event) {
        long since = Text.seconds(event.getSince());
        long lost = event.getImpact().getLostAt() == null
                ? since
                : Text.seconds(event.getImpact().getLostAt());
        CaStatus status = now.caOf(event)
                .filter(ca -> !Alerts.isResolved(event))
                .map(Ca::status)
                .orElse(null);
        if (lost < since) {
            return time(lost);
        }
        if (status != null
                && event.getCode().equals(AlertCode.MANIFEST_STALE.text())
                && status.getNextUpdate() < since) {
            return time(status.getNextUpdate());
        }
        return status != null && status.getAcceptedAt() > 0 && status.getAcceptedAt() < since
                ? "between " + time(status.getAcceptedAt()) + ", when the last sound manifest came, and " + time(since)
                : "no later than " + time(since);
    }

    public static String routes(AlertEvent event) {
        RouteImpact routes = event.getImpact().getRoutes();
        return routes == null || routes.getInvalid() + routes.getNotFound() == 0
                ? ""
                : number(routes.getInvalid()) + " invalid, " + number(routes.getNotFound()) + " not found";
    }

    public static List<AlertEvent> silencedBy(Picture now, Silence silence) {
        return now.open().stream()
                .filter(event -> Alerts.silences(silence, event, Instant.now()))
                .toList();
    }

    public static String history(Object subject) {
        return "/history?q=" + Query.encode(subject.toString());
    }

    /** A time as a form's field wants it, whichever way it was given. */
    public static String field(Query query, String name) {
        try {
            return query.time(name)
                    .map(time -> Text.time(time).replace("Z", ""))
                    .orElse("");
        } catch (BadRequestResponse saidOnThePage) {
            return "";
        }
    }

    public static List<JsonNode> items(JsonNode array, int limit) {
        return java.util.stream.StreamSupport.stream(array.spliterator(), false)
                .limit(limit)
                .toList();
    }

    /** A CA as a question about the past gives it; absent if it had no certificate then. */
    public static String standing(JsonNode ca) {
        if (!ca.isObject()) {
            return "not known";
        }
        String manifest = ca.path("manifestNumber").isNull()
                ? "no valid manifest"
                : "manifest " + ca.path("manifestNumber").asText();
        return manifest + ", "
                + switch (ca.path("standing").asText()) {
                    case "removed" -> "removed by its parent";
                    case "pending" -> "not fetched yet";
                    case "cached" ->
                        "failing, with manifest " + ca.path("goodCopyNumber").asText() + " still in use";
                    case "failed" -> "failing, with nothing in use";
                    default -> ca.path("usable").asBoolean() ? "in use" : "cut off by a fault above it";
                };
    }

    public static String search(Object entry) {
        return "/search?q=" + Query.encode(entry.toString());
    }

    public static String relative(long seconds, long now) {
        return seconds == 0
                ? "never"
                : seconds > now ? "in " + Durations.brief(seconds - now) : Durations.brief(now - seconds) + " ago";
    }

    public static String link(String point) {
        return "/point?uri=" + Query.encode(point);
    }

    /** Without the scheme, which is the same in every row. */
    public static String uri(String uri) {
        return uri.replaceFirst("^(rsync|https)://", "");
    }

    public static String level(AlertEvent event) {
        return Alerts.isResolved(event) ? Alerts.RESOLVED : event.getSeverity();
    }

    public static String sign(String level) {
        return Map.of(Alerts.CRITICAL, "✕", Alerts.WARNING, "▲", Alerts.RESOLVED, "✓")
                .getOrDefault(level, "●");
    }

    public static String loss(AlertEvent event, long now) {
        String lostAt = event.getImpact().getLostAt();
        return lostAt == null || Alerts.isResolved(event) || event.getImpact().getVrps() == 0
                ? ""
                : Text.seconds(lostAt) <= now ? "lost" : "kept until " + time(Text.seconds(lostAt));
    }

    public static boolean hasEvidence(AlertEvent event) {
        return Alerts.hasEvidence(event);
    }

    public static String matchers(Silence silence) {
        return Stream.of(
                        silence.getAlertId(),
                        silence.getCode(),
                        silence.getTrustAnchor(),
                        silence.getRepository(),
                        silence.getPublicationPoint())
                .filter(Objects::nonNull)
                .collect(joining(" and "));
    }

    /** Those with most trouble first. */
    public static List<Map.Entry<String, Census.Tally>> repositories(Picture now) {
        return now.census().repositories().entrySet().stream()
                .sorted(comparing((Map.Entry<String, Census.Tally> entry) ->
                                conditions(now, entry.getKey()).isEmpty())
                        .thenComparing(entry -> -entry.getValue().troubled())
                        .thenComparing(entry -> -entry.getValue().total()))
                .toList();
    }

    public static List<Condition> conditions(Picture now, String repository) {
        return Optional.ofNullable(now.view().repositories().get(repository))
                .map(RepositoryStatus::getConditions)
                .orElse(List.of());
    }

    public static List<String> unlisted(CaStatus status) {
        return status.getFindings().stream()
                .filter(finding -> finding.getCode().equals(AlertCode.FILES_UNLISTED.text()))
                .flatMap(finding -> finding.getFiles().stream())
                .toList();
    }
}
