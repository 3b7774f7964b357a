package org.rollcall.alerts;

import static java.util.Comparator.comparing;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rollcall.schemas.avro.AlertEvent;
import org.rollcall.schemas.avro.OpenAlert;
import org.rollcall.schemas.avro.Standing;
import org.rollcall.schemas.view.AlertCode;
import org.rollcall.schemas.view.Alerts;
import org.rollcall.schemas.view.Ca;
import org.rollcall.schemas.view.CaTree;

/** Puts the alerts about payloads and routes under the alert that explains them, so that one cause is one headline. */
final class Consequences {
    /** These take nothing away by themselves. */
    private static final Set<String> HARMLESS = Stream.of(
                    AlertCode.MANIFEST_EXPIRING,
                    AlertCode.MANIFEST_RENAMED,
                    AlertCode.MANIFEST_NUMBER_EXHAUSTED,
                    AlertCode.RRDP_DESYNC,
                    AlertCode.VIEWS_DIVERGE)
            .map(AlertCode::text)
            .collect(Collectors.toSet());

    private static final Comparator<AlertEvent> FIRST_CAUSE = comparing((AlertEvent event) -> -Alerts.rank(event))
            .thenComparing(AlertEvent::getSince)
            .thenComparing(AlertEvent::getCode);

    private final CaTree tree;
    private final Episodes episodes;
    private final Withdrawals withdrawals;

    Consequences(CaTree tree, Episodes episodes, Withdrawals withdrawals) {
        this.tree = tree;
        this.episodes = episodes;
        this.withdrawals = withdrawals;
    }

    void update(long now) {
        for (String kind : List.of(InvalidRoutes.SUBJECT, Losses.SUBJECT, AspaLosses.SUBJECT, Additions.SUBJECT)) {
            for (String subject : episodes.subjects(kind)) {
                Ca ca = tree.get(subject.substring(kind.length()));
                for (OpenAlert alert : episodes.of(subject)) {
                    episodes.explain(
                            alert,
                            ca == null
                                    ? null
                                    : cause(kind, ca, alert.getEvent())
                                            .map(AlertEvent::getId)
                                            .orElse(null),
                            now);
                }
            }
        }
    }

    /** A cause is never less severe than what it hides. */
    private Optional<AlertEvent> cause(String kind, Ca ca, AlertEvent event) {
        Predicate<AlertEvent> fits = cause -> Alerts.isAboveInfo(cause)
                && Alerts.rank(cause) >= Alerts.rank(event)
                && !(Alerts.isWatched(event)
                        && (cause.getIncident() != null || cause.getCode().startsWith("mass-")));
        Stream<AlertEvent> routes = kind.equals(Losses.SUBJECT) || kind.equals(Additions.SUBJECT)
                ? open(InvalidRoutes.SUBJECT + ca.id())
                : Stream.empty();
        return (kind.equals(Additions.SUBJECT) ? Stream.<AlertEvent>empty() : faults(ca, event))
                .filter(fits)
                .min(FIRST_CAUSE)
                .or(() -> routes.filter(fits).findFirst())
                .or(() -> withdrawals.covering(ca).map(OpenAlert::getEvent).filter(fits));
    }

    private Stream<AlertEvent> faults(Ca ca, AlertEvent consequence) {
        if (ca.standing() == Standing.REMOVED) {
            String certificate = ca.status().getCertificate().replaceFirst(".*/", "");
            return open(ca.issuer()).filter(event -> event.getFiles().contains(certificate));
        }
        if (!ca.hasUsableCopy()) {
            return Stream.concat(open(ca.id()), open(ca.repository()))
                    .filter(event -> !HARMLESS.contains(event.getCode()) && !Alerts.isAboutFiles(event));
        }
        return open(ca.id())
                .filter(event -> Alerts.isAboutFiles(event)
                        && (Alerts.isWatched(consequence)
                                ? !Collections.disjoint(
                                        event.getImpact().getWatched(),
                                        consequence.getImpact().getWatched())
                                : event.getImpact().getRoutes() != null
                                        && event.getImpact().getRoutes().getInvalid() > 0));
    }

    private Stream<AlertEvent> open(String subject) {
        return episodes.of(subject).stream().map(OpenAlert::getEvent);
    }
}
