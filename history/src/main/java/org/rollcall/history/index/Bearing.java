package org.rollcall.history.index;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.rollcall.history.Subject;
import org.rollcall.schemas.Text;
import org.rollcall.schemas.avro.AlertEvent;
import org.rollcall.schemas.view.AlertCode;
import org.rollcall.schemas.view.Alerts;
import org.rollcall.schemas.view.Ca;
import org.rollcall.schemas.view.Prefix;

/** Picks the alerts that bear on a subject: those of its CAs, of the CAs above them, and of their repositories. */
final class Bearing {

    private final Subject subject;
    private final Holders holders;
    /** What an alert may be about to bear on the subject now: CAs and repositories. */
    private final Set<String> over = new HashSet<>();

    private final Set<String> certificates = new HashSet<>();

    private Bearing(Subject subject, Holders holders) {
        this.subject = subject;
        this.holders = holders;
    }

    /** Every event of those alerts up to a time, in order. */
    static List<AlertEvent> events(Store store, Steps steps, Subject subject, long to) {
        Holders holders = new Holders(store, steps, subject, subject.selector().isPresent());
        Set<String> subjects = new HashSet<>();
        for (String id :
                Stream.concat(holders.ids().stream(), holders.above().stream()).toList()) {
            subjects.add(Ca.pointOf(id));
            store.forEach(
                    Table.STANDINGS.ofCa(id),
                    entry -> subjects.add(Statuses.CODEC.decode(entry.value()).getRepository()));
        }
        SortedMap<Long, AlertEvent> all = new TreeMap<>();
        subjects.forEach(name -> store.forEach(
                Table.EVENTS.key(name), entry -> all.put(entry.offset(), Filing.EVENTS.decode(entry.value()))));

        Bearing bearing = new Bearing(subject, holders);
        Set<String> chosen = new HashSet<>();
        List<AlertEvent> events = new ArrayList<>();
        String seen = "";
        for (AlertEvent event : all.values()) {
            long time = Text.seconds(event.getTime());
            if (!chosen.contains(event.getId()) && bearing.mayMatter(event)) {
                if (!seen.equals(event.getTime())) {
                    bearing.moveTo(steps, time);
                    seen = event.getTime();
                }
                if (bearing.matters(event)) {
                    chosen.add(event.getId());
                }
            }
            if (chosen.contains(event.getId()) && time <= to) {
                events.add(event);
            }
        }
        return events;
    }

    /** An alert may be about a VRP that its own step took away, so the moment before counts too. */
    private void moveTo(Steps steps, long time) {
        over.clear();
        certificates.clear();
        for (long moment : new long[] {time - 1, time}) {
            // Alerts outlast the rest of the index, and its first step is the best guess for older ones.
            holders.skipTo(Math.max(
                    steps.upTo(moment), steps.of(0).map(Steps.Step::offset).orElse(-1L)));
            holders.now().stream()
                    .flatMap(ca -> Stream.concat(Stream.of(ca), holders.tree().ancestors(ca).stream()))
                    .filter(ca -> over.add(ca.id()))
                    .forEach(ca -> {
                        over.add(ca.repository());
                        certificates.add(ca.status().getCertificate());
                    });
        }
    }

    private boolean isOwn(AlertEvent event) {
        return subject.point().equals(event.getPublicationPoint());
    }

    private boolean mayMatter(AlertEvent event) {
        return isOwn(event)
                || Alerts.isAboveInfo(event)
                || (subject.selector().isPresent() && event.getCode().equals(AlertCode.AUTHORITY_REMOVED.text()));
    }

    private boolean matters(AlertEvent event) {
        String point = requireNonNullElse(event.getPublicationPoint(), "");
        if (isOwn(event)) {
            return true;
        }
        if (!over.contains(event.getCaKeyId() == null ? event.getRepository() : point + "#" + event.getCaKeyId())) {
            return false;
        }
        if (subject.selector().isEmpty()) {
            return true;
        }
        if (Alerts.isAboutFiles(event)) {
            return event.getFiles().stream()
                    .anyMatch(name -> holders.names(point).test(name) || certificates.contains(point + name));
        }
        List<String> sample = event.getImpact().getSample();
        return !event.getCode().matches("payload-.*|route-invalid")
                || event.getImpact().getVrps() > sample.size()
                || event.getImpact().getWatched().contains(subject.toString())
                || sample.stream()
                        .flatMap(item -> Stream.of(item.split("[ -]")))
                        .anyMatch(this::names);
    }

    private boolean names(String word) {
        return word.equals(subject.toString())
                || subject.prefix()
                        .flatMap(wanted -> Prefix.parse(word).filter(wanted::overlaps))
                        .isPresent();
    }
}
