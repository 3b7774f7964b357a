package org.rollcall.alerts.delivery;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.stream.Stream;
import org.rollcall.alerts.sink.SinkSettings;
import org.rollcall.schemas.avro.AlertEvent;
import org.rollcall.schemas.view.AlertCode;
import org.rollcall.schemas.view.Alerts;
import org.rollcall.schemas.view.Scope;
import org.rollcall.schemas.view.Selector;

/** Which alerts a sink wants. An empty list allows everything. */
public record Route(
        int leastRank,
        List<String> codes,
        List<String> trustAnchors,
        Scope repositories,
        boolean watchedOnly,
        List<Selector> resources) {
    static Route of(SinkSettings settings, String leastSeverity) {
        List<String> codes = settings.list("codes");
        codes.stream().filter(code -> AlertCode.of(code).isEmpty()).findFirst().ifPresent(code -> {
            throw settings.wrong("codes", "has " + code + ", which is no alert code");
        });
        String severity = settings.choice(
                "severity",
                Stream.concat(Stream.of(leastSeverity), Alerts.SEVERITIES.stream())
                        .distinct()
                        .toArray(String[]::new));
        return new Route(
                Alerts.SEVERITIES.indexOf(severity),
                codes,
                settings.list("trust-anchors"),
                new Scope(settings.list("repositories")),
                settings.choice("watched", "false", "true").equals("true"),
                settings.list("resources").stream()
                        .map(text -> Selector.parse(text)
                                .orElseThrow(() -> settings.wrong(
                                        "resources", "has " + text + ", which is no prefix or AS number")))
                        .toList());
    }

    boolean wants(AlertEvent event) {
        if (Alerts.rank(event) < leastRank || !(codes.isEmpty() || codes.contains(event.getCode()))) {
            return false;
        }
        List<String> watched = event.getImpact().getWatched();
        // A silent pipeline concerns every trust anchor, repository and prefix.
        return event.getCode().equals(AlertCode.PIPELINE_SILENT.text())
                || ((trustAnchors.isEmpty() || trustAnchors.contains(requireNonNullElse(event.getTrustAnchor(), "")))
                        && (repositories.isAll()
                                || repositories.names(
                                        requireNonNullElse(event.getPublicationPoint(), ""),
                                        requireNonNullElse(event.getRepository(), ""),
                                        requireNonNullElse(event.getCaKeyId(), "")))
                        && !(watchedOnly && watched.isEmpty())
                        && (resources.isEmpty()
                                || resources.stream().anyMatch(resource -> watched.contains(resource.toString()))));
    }
}
