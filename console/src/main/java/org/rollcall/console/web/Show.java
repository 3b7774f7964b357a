package org.rollcall.console.web;

import static java.util.Comparator.comparing;
import static java.util.stream.Collectors.joining;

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
import org.rollcall.schemas.Text;
import org.rollcall.schemas.avro.AlertEvent;
import org.rollcall.schemas.avro.CaStatus;
import org.rollcall.schemas.avro.Condition;
import org.rollcall.schemas.avro.RepositoryStatus;
import org.rollcall.schemas.avro.Silence;
import org.rollcall.schemas.view.AlertCode;
import org.rollcall.schemas.view.Alerts;

/** Small pieces of wording for the templates. */
public final class Show {
    private Show() {}

    public static String number(long number) {
        return String.format(Locale.ROOT, "%,d", number);
    }

    public static String time(long seconds) {
        return seconds == 0 ? "never" : Text.time(seconds).replace('T', ' ').replace("Z", " UTC");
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
        return lostAt == null || Alerts.isResolved(event)
                ? ""
                : Text.seconds(lostAt) <= now ? "lost" : "lost " + relative(Text.seconds(lostAt), now);
    }

    public static boolean hasEvidence(AlertEvent event) {
        return event.getCaKeyId() != null || event.getCode().equals(AlertCode.TRUST_ANCHOR_INVALID.text());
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
                .limit(100)
                .toList();
    }
}
