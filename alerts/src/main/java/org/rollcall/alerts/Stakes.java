package org.rollcall.alerts;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.rollcall.schemas.Text;
import org.rollcall.schemas.avro.Impact;
import org.rollcall.schemas.view.Ca;
import org.rollcall.schemas.view.CaTree;
import org.rollcall.schemas.view.Payloads;
import org.rollcall.schemas.view.Vrp;

/** Counts what depends on some CAs, and knows which of them hold watched VRPs. */
final class Stakes {
    private static final int SAMPLE = 5;
    private static final int WATCHED = 1000;

    private final CaTree tree;
    private final WatchList watch;
    private final SortedMap<String, Map<Vrp, String>> watched = new TreeMap<>();

    Stakes(CaTree tree, WatchList watch) {
        this.tree = tree;
        this.watch = watch;
        tree.all().forEach(ca -> update(ca.id()));
    }

    /** Call when a CA's payloads have changed, or it has gone. */
    void update(String id) {
        if (watch.isEmpty()) {
            return;
        }
        Ca ca = tree.get(id);
        Payloads payloads = ca == null ? Payloads.NONE : tree.payloads(ca);
        Map<Vrp, String> files = new HashMap<>();
        for (int i = 0; i < payloads.size(); i++) {
            if (isWatched(payloads.get(i))) {
                files.putIfAbsent(payloads.get(i), payloads.file(i));
            }
        }
        watched.compute(id, (same, old) -> files.isEmpty() ? null : files);
    }

    boolean isWatched(Vrp vrp) {
        return !watch.touchedBy(vrp).isEmpty();
    }

    /** By CA, its watched VRPs and the ROA of each. */
    SortedMap<String, Map<Vrp, String>> watched() {
        return watched;
    }

    /** @param lostAt 0 if nothing will be lost */
    Impact of(Collection<Ca> cas, long lostAt) {
        return new Impact(
                tree.distinctVrps(cas),
                (int) cas.stream().filter(ca -> !ca.isLocator()).count(),
                lostAt == 0 ? null : Text.time(lostAt),
                sample(cas.stream().flatMap(ca -> tree.payloads(ca).stream().limit(2 * SAMPLE))),
                entries(cas.stream().flatMap(ca -> watched.getOrDefault(ca.id(), Map.of()).keySet().stream())));
    }

    Impact ofLost(Collection<Vrp> vrps) {
        return new Impact((long) vrps.size(), 1, null, sample(vrps.stream()), entries(vrps.stream()));
    }

    private static List<String> sample(Stream<Vrp> vrps) {
        return vrps.distinct().limit(SAMPLE).map(Vrp::toString).toList();
    }

    private List<String> entries(Stream<Vrp> vrps) {
        return vrps.flatMap(vrp -> watch.touchedBy(vrp).stream())
                .distinct()
                .sorted()
                .limit(WATCHED)
                .toList();
    }
}
