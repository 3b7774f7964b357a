package org.rollcall.alerts;

import static java.util.Comparator.comparing;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.rollcall.schemas.Text;
import org.rollcall.schemas.avro.AlertEvent;
import org.rollcall.schemas.avro.Impact;
import org.rollcall.schemas.avro.OpenAlert;
import org.rollcall.schemas.avro.RouteImpact;
import org.rollcall.schemas.view.AlertCode;
import org.rollcall.schemas.view.Alerts;
import org.rollcall.schemas.view.Ca;
import org.rollcall.schemas.view.CaTree;

/** Raises mass-failure: many CAs of one repository begin to fail in one way at about one time. Their alerts go under it. */
final class MassFailures {
    private static final String SUBJECT = "mass ";
    private static final int CAS = 10;
    private static final long CHAINED = Duration.ofHours(1).toSeconds();
    private static final long JOINED = Duration.ofHours(6).toSeconds();

    private final CaTree tree;
    private final Episodes episodes;

    /** One incident, which remembers when it last gained a member. */
    private static final class Mass {
        private final String episode;
        private final List<OpenAlert> members = new ArrayList<>();
        private long gained;

        Mass(String episode, long gained) {
            this.episode = episode;
            this.gained = gained;
        }

        void gain(OpenAlert alert) {
            if (!Alerts.isWatched(alert.getEvent())) {
                members.add(alert);
                gained = Math.max(gained, since(alert));
            }
        }
    }

    MassFailures(CaTree tree, Episodes episodes) {
        this.tree = tree;
        this.episodes = episodes;
    }

    private static long since(OpenAlert alert) {
        return Text.seconds(alert.getEvent().getSince());
    }

    void update(long now) {
        Map<String, List<OpenAlert>> groups = new TreeMap<>();
        episodes.subjects(SUBJECT).forEach(subject -> groups.put(subject, new ArrayList<>()));
        for (OpenAlert alert : episodes.all()) {
            AlertEvent event = alert.getEvent();
            if (Alerts.isAboveInfo(event) && event.getCaKeyId() != null && tree.get(alert.getSubject()) != null) {
                groups.computeIfAbsent(
                                SUBJECT + event.getCode() + " " + event.getRepository(), same -> new ArrayList<>())
                        .add(alert);
            }
        }
        groups.forEach((subject, alerts) -> {
            if (alerts.size() >= CAS || !episodes.of(subject).isEmpty()) {
                update(subject, alerts, now);
            }
        });
    }

    private void update(String subject, List<OpenAlert> alerts, long now) {
        Map<String, Mass> byId = new TreeMap<>();
        episodes.of(subject)
                .forEach(open -> byId.put(
                        open.getEvent().getId(),
                        new Mass(
                                open.getEpisode(), Long.parseLong(open.getLost().get(0)))));
        List<Mass> masses = new ArrayList<>(byId.values());
        List<OpenAlert> chain = new ArrayList<>();
        alerts.sort(comparing((OpenAlert alert) -> alert.getEvent().getSince()).thenComparing(OpenAlert::getSubject));
        for (OpenAlert alert : alerts) {
            long since = since(alert);
            if (!chain.isEmpty() && since - since(chain.get(chain.size() - 1)) > CHAINED) {
                chain.clear();
            }
            Mass mass = Optional.ofNullable(alert.getEvent().getIncident())
                    .map(byId::get)
                    .or(() -> masses.stream()
                            .filter(open -> since >= Long.parseLong(open.episode) && since <= open.gained + JOINED)
                            .findFirst())
                    .orElse(null);
            if (mass != null) {
                mass.gain(alert);
            } else if (chain.add(alert) && chain.size() >= CAS) {
                Mass fresh = new Mass(Long.toString(since(chain.get(0))), since);
                chain.forEach(fresh::gain);
                masses.add(fresh);
                chain.clear();
            }
        }
        masses.removeIf(mass -> mass.members.isEmpty());
        episodes.reconcile(subject, masses.stream().map(this::draft).toList(), now);
        Map<OpenAlert, String> under = new IdentityHashMap<>();
        for (int i = 0; i < masses.size(); i++) {
            String id = episodes.of(subject).get(i).getEvent().getId();
            masses.get(i).members.forEach(member -> under.put(member, id));
        }
        alerts.forEach(alert -> episodes.explain(alert, under.get(alert), now));
    }

    private Draft draft(Mass mass) {
        List<AlertEvent> members = mass.members.stream()
                .map(OpenAlert::getEvent)
                .sorted(Alerts.WORST_FIRST)
                .toList();
        AlertEvent worst = members.get(0);
        boolean ofSubtrees = !Alerts.isAboutFiles(worst);
        Set<String> ids = mass.members.stream().map(OpenAlert::getSubject).collect(Collectors.toSet());
        // A member's impact counts the CAs below it already.
        List<Impact> impacts = mass.members.stream()
                .filter(member -> !ofSubtrees
                        || tree.ancestors(requireNonNull(tree.get(member.getSubject()))).stream()
                                .map(Ca::id)
                                .noneMatch(ids::contains))
                .map(OpenAlert::getEvent)
                .sorted(Alerts.WORST_FIRST)
                .map(AlertEvent::getImpact)
                .toList();
        String repository = requireNonNullElse(worst.getRepository(), "");
        AlertEvent event = Draft.blank(
                AlertCode.MASS_FAILURE,
                repository,
                List.of(),
                0,
                Text.count(members.size(), "CA") + " with " + worst.getCode() + ", the first since "
                        + Text.time(Long.parseLong(mass.episode)) + ".",
                sum(impacts));
        event.setMessage(Wording.message(AlertCode.MASS_FAILURE, repository, List.of(worst.getCode()), 1));
        event.setReasons(List.of(worst.getCode()));
        event.setSeverity(worst.getSeverity());
        event.setRepository(repository);
        event.setTrustAnchor(worst.getTrustAnchor());
        return new Draft(mass.episode, event, false, List.of(Long.toString(mass.gained)));
    }

    private static Impact sum(List<Impact> impacts) {
        List<RouteImpact> routes =
                impacts.stream().map(Impact::getRoutes).filter(Objects::nonNull).toList();
        return new Impact(
                impacts.stream().mapToLong(Impact::getVrps).sum(),
                impacts.stream().mapToInt(Impact::getCas).sum(),
                impacts.stream()
                        .map(Impact::getLostAt)
                        .filter(Objects::nonNull)
                        .min(String::compareTo)
                        .orElse(null),
                impacts.stream()
                        .flatMap(impact -> impact.getSample().stream())
                        .limit(5)
                        .toList(),
                List.of(),
                routes.isEmpty()
                        ? null
                        : new RouteImpact(
                                routes.stream()
                                        .mapToLong(RouteImpact::getInvalid)
                                        .sum(),
                                routes.stream()
                                        .mapToLong(RouteImpact::getNotFound)
                                        .sum(),
                                routes.stream()
                                        .flatMap(each -> each.getSample().stream())
                                        .limit(5)
                                        .toList()),
                impacts.stream().mapToInt(Impact::getAspas).sum());
    }
}
