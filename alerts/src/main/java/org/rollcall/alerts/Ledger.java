package org.rollcall.alerts;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.rollcall.alerts.routes.RouteTable;
import org.rollcall.schemas.Durations;
import org.rollcall.schemas.ObjectLog;
import org.rollcall.schemas.Text;
import org.rollcall.schemas.avro.AlertEvent;
import org.rollcall.schemas.avro.CaStatus;
import org.rollcall.schemas.avro.FetchEnd;
import org.rollcall.schemas.avro.FetchKind;
import org.rollcall.schemas.avro.FindingsRecord;
import org.rollcall.schemas.avro.OpenAlert;
import org.rollcall.schemas.avro.PayloadPart;
import org.rollcall.schemas.avro.Progress;
import org.rollcall.schemas.avro.RepositoryStatus;
import org.rollcall.schemas.avro.Standing;
import org.rollcall.schemas.avro.WaveEnd;
import org.rollcall.schemas.view.AlertCode;
import org.rollcall.schemas.view.Alerts;
import org.rollcall.schemas.view.Ca;
import org.rollcall.schemas.view.CaTree;
import org.rollcall.schemas.view.Payloads;
import org.rollcall.schemas.view.Scope;
import org.rollcall.schemas.view.StatusView;

/**
 * Holds findings back until their fetch has settled, and then compares the tree with the open alerts. It reads no
 * clock, so the same findings give the same events. {@code check}, {@code replay} and the alerts service all use it.
 */
public final class Ledger {
    private static final String MONITOR = "monitor";
    private static final String CLOCK = "clock";
    private static final int REMEMBERED_STEPS = 256;

    private final StatusView view;
    private final CaTree tree;
    private final Scope scope;
    private final Episodes episodes;
    private final Stakes stakes;
    private final Drafts drafts;
    private final Usable usable;
    private final Outcomes outcomes;
    private final PeerAlerts peers;
    private final Supplier<RouteTable> routes;
    private final Payloads.Assembler assembler = new Payloads.Assembler();
    private final Map<String, Ca> pendingCas = new HashMap<>();
    private final Map<String, Payloads> pendingPayloads = new HashMap<>();
    private final Set<String> aboveScope = new HashSet<>();
    private final Map<String, FetchEnd> ends = new LinkedHashMap<>();
    private final Deque<String> settled = new ArrayDeque<>();
    private final String watching;
    private String focus;
    /** Whether the open alerts were worded for another watch list or scope. */
    private boolean refocus;

    private int tasksDone;
    private long messagesSent;

    public Ledger(StatusView view, WatchList watch, Scope scope) {
        this(view, watch, scope, () -> RouteTable.NONE);
    }

    /** @param routes asked at each step for the routing table as it is then */
    public Ledger(StatusView view, WatchList watch, Scope scope, Supplier<RouteTable> routes) {
        this.routes = routes;
        this.view = view;
        this.tree = view.tree();
        this.scope = scope;
        episodes = new Episodes(view.alerts());
        usable = new Usable(tree, routes.get());
        stakes = new Stakes(tree, watch, usable);
        drafts = new Drafts(view, stakes, episodes);
        outcomes = new Outcomes(view, usable, stakes, episodes, drafts);
        peers = new PeerAlerts(view, stakes, episodes, drafts);
        tree.all().forEach(ca -> widenScope(ca, new HashSet<>()));
        watching = Text.idOf(watch.entries(), new TreeSet<>(scope.entries()));
        focus = watching + usable.validity().table.digest();
        refocus = !focus.equals(view.progress().getFocus());
        settled.add(view.progress().getFetch());
    }

    /**
     * The status record that follows a step's others.
     *
     * @param publishedAt wall-clock milliseconds
     * @param offset where the next step starts in the findings
     */
    public Progress progress(Step step, long publishedAt, long offset) {
        WaveEnd end = step.end();
        return new Progress(
                end.getStep(),
                end.getTime(),
                end.getEnd().getFetch(),
                publishedAt,
                Math.max(0, publishedAt - end.getEnd().getEndedAt()),
                offset,
                focus,
                outcomes.loaded());
    }

    /** Each route of the table with its state under RFC 6811: valid, invalid or not-found. */
    public String stateOf(int route) {
        return usable.validity().state(route);
    }

    public RouteTable routes() {
        return usable.validity().table;
    }

    public StatusView view() {
        return view;
    }

    public Optional<Step> accept(FindingsRecord record) {
        if (record.getBody() instanceof CaStatus status) {
            pendingCas.put(status.getId(), new Ca(status));
        } else if (record.getBody() instanceof PayloadPart part) {
            assembler.add(part).ifPresent(payloads -> pendingPayloads.put(part.getCa(), payloads));
        } else if (record.getBody() instanceof WaveEnd end
                && !settled.contains(end.getEnd().getFetch())) {
            ends.put(end.getEnd().getFetch(), end.getEnd());
            // In format 1, each task wrote the end of each wave.
            messagesSent += end.getSent();
            if (++tasksDone >= end.getPartitions()) {
                boolean last = messagesSent == 0 || end.getLast();
                tasksDone = 0;
                messagesSent = 0;
                return last ? Optional.of(settle(end)) : Optional.empty();
            }
        }
        return Optional.empty();
    }

    private Step settle(WaveEnd end) {
        settled.addFirst(end.getEnd().getFetch());
        if (settled.size() > REMEMBERED_STEPS) {
            settled.removeLast();
        }
        long now = end.getTime();
        Set<String> changed = new HashSet<>();
        Map<String, Integer> formerParts = new HashMap<>();
        Set<String> dirty = new HashSet<>();
        RouteTable table = routes.get();
        if (table != routes()) {
            usable.use(table);
            refocus |= !focus.equals(watching + table.digest());
            focus = watching + table.digest();
        }
        Outcomes.Shift shift = apply(changed, formerParts, dirty);
        Set<String> fetched = new TreeSet<>();
        for (FetchEnd each : ends.values()) {
            if (each.getKind() == FetchKind.TICK && each.getSource().equals(ObjectLog.TICK)) {
                episodes.reconcile(CLOCK, clock(each), now);
            } else if (each.getSource().startsWith(ObjectLog.PEER)
                    || (each.getKind() != FetchKind.TICK && !each.getSource().startsWith(ObjectLog.OPERATOR))) {
                fetched.add(each.getSource());
                record(each, dirty);
            }
            peers.accept(each, this::inScope, now);
        }
        peers.age(now);
        ends.clear();
        Set<String> repositories = new TreeSet<>(fetched);
        if (refocus) {
            tree.all().stream().filter(Ca::hasFindings).map(Ca::id).forEach(dirty::add);
            repositories.addAll(view.repositories().keySet());
            refocus = false;
        }
        for (String id : dirty) {
            Ca ca = tree.get(id);
            episodes.reconcile(id, ca == null || !inScope(ca) ? List.of() : drafts.of(ca), now);
            if (ca != null && drafts.isUnreachable(ca.repository())) {
                repositories.add(ca.repository());
            }
        }
        for (String repository : repositories) {
            RepositoryStatus status = view.repositories().get(repository);
            boolean shown = status != null
                    && (scope.isAll()
                            || status.getConditions().isEmpty()
                            || drafts.hostedBy(repository).stream().anyMatch(this::inScope));
            episodes.reconcile(repository, status != null && shown ? drafts.of(status) : List.of(), now);
        }
        outcomes.update(shift, this::inScope, end);
        episodes.reconcile(MONITOR, List.of(), now);
        List<AlertEvent> events = episodes.take();
        List<String> rewritten = episodes.takeRewritten();
        Map<String, Integer> withdrawn = outcomes.takeUnwritten();
        return new Step(end, events, changed, out -> {
            StatusWriter writer = new StatusWriter(view, out);
            changed.forEach(id -> writer.ca(id, formerParts));
            fetched.forEach(writer::repository);
            withdrawn.forEach(writer::withdrawn);
            rewritten.forEach(writer::alert);
            writer.alerts(events);
        });
    }

    /** A tick says what is wrong with the clock. Another cause is another episode. */
    private static List<Draft> clock(FetchEnd tick) {
        return tick.getConditions().stream()
                .filter(condition -> condition.getCode().equals(AlertCode.CLOCK_WRONG.text()))
                .limit(1)
                .map(condition -> new Draft(
                        condition.getDetail(),
                        Draft.blank(AlertCode.CLOCK_WRONG, "", List.of(), 0, condition.getDetail(), Draft.noImpact()),
                        false,
                        List.of()))
                .toList();
    }

    /** @param dirty gains every CA whose alerts may read differently now */
    private Outcomes.Shift apply(Set<String> changed, Map<String, Integer> formerParts, Set<String> dirty) {
        Set<String> reshaped = new HashSet<>(pendingPayloads.keySet());
        Set<String> aboveOthers = new HashSet<>();
        List<Ca> standOtherwise = new ArrayList<>();
        pendingCas.forEach((id, ca) -> {
            Ca before = tree.get(id);
            if (!ca.sameAs(before) || pendingPayloads.containsKey(id)) {
                changed.add(id);
            }
            if (before == null
                    || before.standing() != ca.standing()
                    || !before.issuer().equals(ca.issuer())) {
                reshaped.add(id);
            }
            if (before != null
                    && tree.hasChildren(before)
                    && (before.standing() != ca.standing() || !before.paths().equals(ca.paths()))) {
                aboveOthers.add(id);
            }
            if (before == null
                    || before.standing() != ca.standing()
                    || !before.paths().equals(ca.paths())) {
                standOtherwise.add(ca);
            }
            if (before != null && before.hasUnused() && (pendingPayloads.containsKey(id) || !ca.hasUnused())) {
                formerParts.put(Ca.unusedId(id), tree.unused(before).parts());
            }
            if (pendingPayloads.containsKey(id) || ca.standing() == Standing.GONE) {
                formerParts.put(id, before == null ? 0 : tree.payloads(before).parts());
            }
        });
        reshaped.forEach(id -> markAbove(id, dirty));
        pendingPayloads.forEach(tree::put);
        for (Ca ca : pendingCas.values()) {
            if (ca.standing() == Standing.GONE) {
                tree.remove(ca.id());
            } else {
                tree.put(ca);
            }
        }
        reshaped.forEach(id -> markAbove(id, dirty));
        List<Ca> cas =
                changed.stream().map(id -> requireNonNull(pendingCas.get(id))).toList();
        Outcomes.Shift shift = new Outcomes.Shift(
                cas,
                usable.update(cas, standOtherwise),
                cas.isEmpty() ? List.of() : List.copyOf(stakes.watched().values()),
                refocus);
        formerParts.keySet().forEach(stakes::update);
        markBelow(aboveOthers, dirty);
        pendingCas.values().forEach(ca -> widenScope(ca, dirty));
        dirty.addAll(changed);
        pendingCas.clear();
        pendingPayloads.clear();
        return shift;
    }

    /** When an alert's VRPs are lost depends on the CAs above it. */
    private void markBelow(Set<String> above, Set<String> dirty) {
        for (OpenAlert alert :
                above.isEmpty() ? List.<OpenAlert>of() : view.alerts().values()) {
            Ca ca = Alerts.isAboveInfo(alert.getEvent()) ? tree.get(alert.getSubject()) : null;
            if (ca != null && tree.ancestors(ca).stream().map(Ca::id).anyMatch(above::contains)) {
                dirty.add(ca.id());
            }
        }
    }

    /** An alert's impact counts the CAs below it. */
    private void markAbove(String id, Set<String> dirty) {
        Ca ca = tree.get(id);
        for (Ca above : ca == null ? List.<Ca>of() : tree.ancestors(ca)) {
            if (episodes.of(above.id()).stream().anyMatch(alert -> Alerts.isAboveInfo(alert.getEvent()))) {
                dirty.add(above.id());
            }
        }
    }

    private void record(FetchEnd end, Set<String> dirty) {
        String source = end.getSource();
        boolean wasUnreachable = drafts.isUnreachable(source);
        boolean failed = end.getKind() == FetchKind.FAILED
                || (end.getKind() == FetchKind.TICK && !end.getConditions().isEmpty());
        RepositoryStatus before = view.repositories()
                .getOrDefault(source, new RepositoryStatus(source, 0L, 0L, "", List.of(), 0L, 0L, 0L));
        // Readers tell a failure by the two times differing, and one may come within the second of a success.
        long earlierSuccess = before.getLastSuccess() - (before.getLastSuccess() == end.getObserved() ? 1 : 0);
        if (end.getKind() == FetchKind.DROPPED) {
            view.repositories().remove(source);
        } else {
            view.repositories()
                    .put(
                            source,
                            new RepositoryStatus(
                                    source,
                                    end.getObserved(),
                                    failed ? earlierSuccess : end.getObserved(),
                                    failed ? before.getVia() : end.getVia(),
                                    end.getConditions(),
                                    before.getFetches() + 1,
                                    before.getFailures() + (failed ? 1 : 0),
                                    end.getMillis()));
        }
        if (wasUnreachable != drafts.isUnreachable(source)) {
            drafts.hostedBy(source).forEach(ca -> dirty.add(ca.id()));
        }
    }

    private void widenScope(Ca ca, Set<String> dirty) {
        if (!scope.isAll() && scope.names(ca)) {
            tree.ancestors(ca).stream().map(Ca::id).filter(aboveScope::add).forEach(dirty::add);
        }
    }

    private boolean inScope(Ca ca) {
        return scope.isAll()
                || ca.isLocator()
                || aboveScope.contains(ca.id())
                || scope.names(ca)
                || tree.ancestors(ca).stream().anyMatch(scope::names);
    }

    /** Opens pipeline-silent, which the next step resolves. */
    List<AlertEvent> silent(long now, Duration limit) {
        episodes.reconcile(
                MONITOR,
                List.of(Draft.of(Draft.blank(
                        AlertCode.PIPELINE_SILENT,
                        "",
                        List.of(),
                        0,
                        "Nothing came for " + Durations.brief(limit.toSeconds()) + ".",
                        Draft.noImpact()))),
                now);
        return episodes.take();
    }
}
