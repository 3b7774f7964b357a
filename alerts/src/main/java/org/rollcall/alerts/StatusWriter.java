package org.rollcall.alerts;

import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rollcall.schemas.avro.AlertEvent;
import org.rollcall.schemas.avro.OpenAlert;
import org.rollcall.schemas.avro.PayloadPart;
import org.rollcall.schemas.avro.RepositoryStatus;
import org.rollcall.schemas.avro.StatusRecord;
import org.rollcall.schemas.view.Ca;
import org.rollcall.schemas.view.CaTree;
import org.rollcall.schemas.view.Payloads;
import org.rollcall.schemas.view.StatusView;

/** Writes what a step has changed in the view as records of {@code rpki.status}. What is gone gets a tombstone. */
final class StatusWriter {
    private final StatusView view;
    private final BiConsumer<String, @Nullable StatusRecord> out;

    StatusWriter(StatusView view, BiConsumer<String, @Nullable StatusRecord> out) {
        this.view = view;
        this.out = out;
    }

    /** @param formerParts how many parts there were of each list of payloads that has changed */
    void ca(String id, Map<String, Integer> formerParts) {
        CaTree tree = view.tree();
        Ca ca = tree.get(id);
        String unused = Ca.unusedId(id);
        if (formerParts.containsKey(id)) {
            parts(id, ca == null ? null : tree.payloads(ca), formerParts.get(id));
        }
        if (formerParts.containsKey(id) || formerParts.containsKey(unused)) {
            parts(unused, ca == null || !ca.hasUnused() ? null : tree.unused(ca), formerParts.getOrDefault(unused, 0));
        }
        out.accept(StatusView.caKey(id), ca == null ? null : new StatusRecord(ca.status()));
    }

    void repository(String source) {
        RepositoryStatus status = view.repositories().get(source);
        out.accept(StatusView.repositoryKey(source), status == null ? null : new StatusRecord(status));
    }

    void withdrawn(String id, int formerParts) {
        parts(id, view.withdrawn().get(id), formerParts);
    }

    void alert(String id) {
        OpenAlert open = view.alerts().get(id);
        out.accept(StatusView.alertKey(id), open == null ? null : new StatusRecord(open));
    }

    void alerts(List<AlertEvent> events) {
        events.forEach(event -> alert(event.getId()));
    }

    private void parts(String id, @Nullable Payloads vrps, int formerParts) {
        List<PayloadPart> parts = vrps == null ? List.of() : vrps.split(id);
        parts.forEach(part -> out.accept(StatusView.payloadKey(id, part.getPart()), new StatusRecord(part)));
        IntStream.range(parts.size(), formerParts).forEach(part -> out.accept(StatusView.payloadKey(id, part), null));
    }
}
