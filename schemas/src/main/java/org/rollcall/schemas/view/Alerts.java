package org.rollcall.schemas.view;

import static java.util.Comparator.comparing;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rollcall.schemas.Text;
import org.rollcall.schemas.avro.AlertEvent;
import org.rollcall.schemas.avro.Impact;
import org.rollcall.schemas.avro.RouteImpact;
import org.rollcall.schemas.avro.Silence;

/** The words that alert events use, and the order in which people want to see them. */
public final class Alerts {
    public static final String OPEN = "open";
    public static final String UPDATED = "updated";
    public static final String RESOLVED = "resolved";
    public static final String INFO = "info";
    public static final String WARNING = "warning";
    public static final String CRITICAL = "critical";
    public static final List<String> SEVERITIES = List.of(INFO, WARNING, CRITICAL);

    public static final Comparator<AlertEvent> WORST_FIRST = comparing((AlertEvent event) -> -rank(event))
            .thenComparing(event -> event.getImpact().getWatched().isEmpty())
            .thenComparing(event -> event.getImpact().getRoutes() == null
                    ? 0
                    : -event.getImpact().getRoutes().getInvalid())
            .thenComparing(event -> -event.getImpact().getVrps())
            .thenComparing(Alerts::subject)
            .thenComparing(AlertEvent::getCode)
            .thenComparing(AlertEvent::getId);

    /** The reader's own resources lead, whatever the severity of others' faults. */
    public static final Comparator<AlertEvent> WATCHED_FIRST = comparing(
                    (AlertEvent event) -> !(isWatched(event) && isAboveInfo(event)))
            .thenComparing(WORST_FIRST);

    private Alerts() {}

    public static boolean isWatched(AlertEvent event) {
        return !event.getImpact().getWatched().isEmpty();
    }

    /** Above info, and explained by no other alert. */
    public static boolean isHeadline(AlertEvent event) {
        return isAboveInfo(event) && event.getIncident() == null;
    }

    public static int rank(AlertEvent event) {
        return SEVERITIES.indexOf(event.getSeverity());
    }

    public static boolean isResolved(AlertEvent event) {
        return event.getState().equals(RESOLVED);
    }

    public static boolean isAboveInfo(AlertEvent event) {
        return rank(event) > 0;
    }

    /** An alert about a repository or the monitor rests on no signed object, and an archive holds no routing table. */
    public static boolean hasEvidence(AlertEvent event) {
        return (event.getCaKeyId() != null && !event.getCode().equals(AlertCode.ROUTE_INVALID.text()))
                || event.getCode().equals(AlertCode.TRUST_ANCHOR_INVALID.text());
    }

    /** Whether it costs only what the files that it names would have given. */
    public static boolean isAboutFiles(AlertEvent event) {
        return AlertCode.of(event.getCode()).filter(AlertCode::isAboutFiles).isPresent();
    }

    /** What an event is about, for a heading. */
    public static String subject(AlertEvent event) {
        if (event.getCaKeyId() == null
                && event.getRepository() != null
                && event.getRepository().contains("://")) {
            return event.getRepository();
        }
        return requireNonNullElse(event.getPublicationPoint(), requireNonNullElse(event.getTrustAnchor(), "Rollcall"));
    }

    /** What is at stake, as one sentence; empty if nothing is. */
    public static String stake(AlertEvent event) {
        Impact impact = event.getImpact();
        if (impact.getCas() == 0 && impact.getVrps() == 0) {
            return "";
        }
        String lostAt = impact.getLostAt();
        String loss = lostAt == null || isResolved(event)
                ? ""
                : (lostAt.compareTo(event.getTime()) <= 0 ? ", lost since " : ", lost at ") + lostAt;
        String watched = impact.getWatched().isEmpty()
                ? ""
                : " Watched: " + impact.getWatched().stream().limit(5).collect(joining(", ")) + ".";
        String routes = routes(event);
        String aspas = impact.getAspas() == 0 ? "" : " and " + Text.count(impact.getAspas(), "ASPA");
        String payloads = impact.getVrps() == 0 && !routes.isEmpty()
                ? ""
                : Text.count(impact.getVrps(), "VRP") + aspas + " under " + Text.count(impact.getCas(), "CA") + loss
                        + ".";
        return ((payloads + " " + routes).strip() + watched).strip();
    }

    /** What becomes of the routes, as one sentence; empty if none is touched. */
    public static String routes(AlertEvent event) {
        RouteImpact routes = event.getImpact().getRoutes();
        return routes == null || routes.getInvalid() + routes.getNotFound() == 0
                ? ""
                : "Routes: " + routes.getInvalid() + " invalid, " + routes.getNotFound() + " not found.";
    }

    public static boolean silences(Silence silence, AlertEvent event, Instant now) {
        String point = silence.getPublicationPoint();
        return now.isBefore(Instant.parse(silence.getUntil()))
                && agrees(silence.getAlertId(), event.getId())
                && agrees(silence.getCode(), event.getCode())
                && agrees(silence.getTrustAnchor(), event.getTrustAnchor())
                && agrees(silence.getRepository(), event.getRepository())
                && (point == null
                        || (event.getPublicationPoint() != null
                                && event.getPublicationPoint().startsWith(point)));
    }

    private static boolean agrees(@Nullable String wanted, @Nullable String found) {
        return wanted == null || wanted.equals(found);
    }
}
