package org.rollcall.console.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import io.javalin.http.BadRequestResponse;
import io.javalin.http.Context;
import java.net.URLEncoder;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rollcall.console.Health;
import org.rollcall.console.Picture;
import org.rollcall.schemas.Text;
import org.rollcall.schemas.avro.AlertEvent;
import org.rollcall.schemas.view.AlertCode;
import org.rollcall.schemas.view.Alerts;
import org.rollcall.schemas.view.Ca;

/** A request's filters and paging. */
public record Query(Context http) {
    private static final int MAX_LIMIT = 10_000;

    /** One page of a longer list, with the addresses of its neighbours; an empty one means none. */
    public record Page<T>(List<T> items, int offset, int total, String previous, String next) {}

    public String text(String name) {
        return requireNonNullElse(http.queryParam(name), "").strip();
    }

    public String required(String name) {
        if (text(name).isEmpty()) {
            throw new BadRequestResponse("The parameter " + name + " is missing.");
        }
        return text(name);
    }

    private String oneOf(String name, List<String> choices) {
        if (!text(name).isEmpty() && !choices.contains(text(name))) {
            throw new BadRequestResponse(name + " must be one of " + String.join(", ", choices) + ".");
        }
        return text(name);
    }

    private int number(String name, int otherwise) {
        if (!text(name).matches("[0-9]{0,9}")) {
            throw new BadRequestResponse(name + " must be a whole number.");
        }
        return text(name).isEmpty() ? otherwise : Integer.parseInt(text(name));
    }

    /** In UTC, unless it has an offset. A day alone is its start, or for {@code to} its end. */
    public Optional<Long> time(String name) {
        // An offset's plus sign comes as a space unless it was escaped.
        String given = text(name)
                .replaceFirst(" ?(Z|UTC)$", "")
                .replaceFirst("(:[0-9]{2}) ([0-9]{2}:[0-9]{2})$", "$1+$2")
                .replace(' ', 'T');
        try {
            if (given.matches(".*T.*[-+][0-9]{2}:[0-9]{2}")) {
                return Optional.of(OffsetDateTime.parse(given).toEpochSecond());
            }
            return given.isEmpty()
                    ? Optional.empty()
                    : Optional.of(LocalDateTime.parse(
                                    given.contains("T") ? given : given + (name.equals("to") ? "T23:59:59" : "T00:00"))
                            .toEpochSecond(ZoneOffset.UTC));
        } catch (DateTimeException e) {
            throw new BadRequestResponse(name + " must be a time such as 2026-03-02T01:00:00Z.");
        }
    }

    private static boolean allows(String wanted, @Nullable String found) {
        return wanted.isEmpty() || wanted.equals(found);
    }

    public List<AlertEvent> alerts(Picture now) {
        String state = oneOf("state", List.of(Alerts.OPEN, Alerts.RESOLVED, "all"));
        String severity = oneOf("severity", Alerts.SEVERITIES);
        oneOf("code", Arrays.stream(AlertCode.values()).map(AlertCode::text).toList());
        boolean watched = oneOf("watched", List.of("true", "false")).equals("true");
        boolean headlines = oneOf("headline", List.of("true", "false")).equals("true");
        Map<String, Function<AlertEvent, @Nullable String>> fields = Map.of(
                "incident",
                AlertEvent::getIncident,
                "code",
                AlertEvent::getCode,
                "trustAnchor",
                AlertEvent::getTrustAnchor,
                "repository",
                AlertEvent::getRepository,
                "publicationPoint",
                AlertEvent::getPublicationPoint);
        Stream<AlertEvent> events = Stream.concat(
                state.equals(Alerts.RESOLVED) ? Stream.empty() : now.open().stream(),
                allows(state, Alerts.OPEN) ? Stream.empty() : now.resolved().stream());
        for (Map.Entry<String, Function<AlertEvent, @Nullable String>> field : fields.entrySet()) {
            String wanted = text(field.getKey());
            events = events.filter(event -> allows(wanted, field.getValue().apply(event)));
        }
        String from = time("from").map(Text::time).orElse("");
        String to = time("to").map(Text::time).orElse("~");
        events = events.filter(event -> event.getSince().compareTo(to) <= 0
                && (!Alerts.isResolved(event) || event.getTime().compareTo(from) >= 0));
        return events.filter(event -> allows(severity, event.getSeverity())
                        && (!headlines || Alerts.isHeadline(event))
                        && !(watched && event.getImpact().getWatched().isEmpty()))
                .toList();
    }

    /** The worst first, then by URI. */
    public List<Ca> cas(Picture now) {
        String state =
                oneOf("state", Arrays.stream(Health.values()).map(Health::text).toList());
        String anchor = text("trustAnchor");
        String repository = text("repository");
        String issuer = text("issuer");
        String part = text("q");
        String key = part.replaceAll("[: ]", "").toLowerCase(Locale.ROOT);
        boolean hex = key.matches("[0-9a-f]{6,40}");
        Map<Health, List<Ca>> byHealth = new EnumMap<>(Health.class);
        for (Ca ca : now.tree().all()) {
            if (!ca.isLocator()
                    && allows(issuer, ca.issuer())
                    && allows(anchor, ca.trustAnchor())
                    && allows(repository, ca.repository())
                    && (ca.id().contains(part)
                            || ca.repository().contains(part)
                            || (hex && ca.keyId().contains(key)))) {
                byHealth.computeIfAbsent(Health.of(now.tree(), ca), health -> new ArrayList<>())
                        .add(ca);
            }
        }
        return byHealth.entrySet().stream()
                .filter(group -> allows(state, group.getKey().text()))
                .flatMap(group -> group.getValue().stream())
                .toList();
    }

    /** How many of a list to show: a few, unless the whole was asked for. */
    public int cut(int usual) {
        return text("all").isEmpty() ? usual : Integer.MAX_VALUE;
    }

    /** This page with nothing cut. */
    public String whole() {
        return at(number("offset", 0)) + "&all=true";
    }

    public <T> Page<T> page(List<T> all, int usual) {
        int limit = Math.max(1, Math.min(MAX_LIMIT, number("limit", usual)));
        int offset = Math.min(number("offset", 0), all.size());
        return new Page<>(
                all.subList(offset, Math.min(all.size(), offset + limit)),
                offset,
                all.size(),
                offset == 0 ? "" : at(Math.max(0, offset - limit)),
                offset + limit < all.size() ? at(offset + limit) : "");
    }

    private String at(int offset) {
        return http.path() + "?"
                + http.queryParamMap().keySet().stream()
                        .filter(name -> !name.equals("offset"))
                        .map(name -> encode(name) + "=" + encode(text(name)) + "&")
                        .collect(joining())
                + "offset=" + offset;
    }

    public static String encode(String text) {
        return URLEncoder.encode(text, UTF_8);
    }
}
