package org.rollcall.alerts.sink;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import org.rollcall.schemas.Durations;
import org.rollcall.schemas.Text;
import org.rollcall.schemas.avro.AlertEvent;
import org.rollcall.schemas.view.AlertCode;
import org.rollcall.schemas.view.Alerts;

/** One event, or several of one repository that are told together, worst first. */
public record Notification(List<AlertEvent> events) {
    private static final int LISTED = 10;

    public AlertEvent lead() {
        return events.get(0);
    }

    public boolean isGroup() {
        return events.size() > 1;
    }

    /** The same for every attempt, so that a receiver can drop repeats. */
    public String id() {
        return Text.idOf(events.stream()
                .map(event -> event.getId() + event.getState() + event.getTime() + event.getDetail() + event.getFiles())
                .toArray());
    }

    public String title() {
        AlertEvent lead = lead();
        String head = "[" + (Alerts.isResolved(lead) ? Alerts.RESOLVED : lead.getSeverity()) + "] ";
        if (!isGroup()) {
            return Text.printable(head + lead.getCode() + " at " + Alerts.subject(lead));
        }
        String codes =
                events.stream().map(AlertEvent::getCode).distinct().limit(3).collect(joining(", "));
        return Text.printable(head + Text.count(events.size(), "alert") + " in " + lead.getRepository() + ": " + codes);
    }

    /** The text for people, with every control character escaped. */
    public List<String> lines() {
        AlertEvent lead = lead();
        List<String> lines = new ArrayList<>();
        if (isGroup()) {
            events.stream()
                    .limit(LISTED)
                    .forEach(event ->
                            lines.add(event.getCode() + " at " + Alerts.subject(event) + " " + Alerts.stake(event)));
            lines.add(events.size() > LISTED ? "and " + (events.size() - LISTED) + " more." : "");
        } else {
            lines.addAll(List.of(lead.getMessage(), lead.getDetail(), Alerts.stake(lead)));
        }
        lines.add(
                Alerts.isResolved(lead)
                        ? "Resolved after " + Durations.brief(requireNonNullElse(lead.getDurationSeconds(), 0L)) + "."
                        : "What to do: " + AlertCode.adviceFor(lead.getCode()));
        lines.add("Alert " + lead.getId() + ", since " + lead.getSince() + ".");
        return lines.stream()
                .filter(line -> !line.isBlank())
                .map(line -> Text.cut(Text.printable(line.strip()), 2000))
                .toList();
    }
}
