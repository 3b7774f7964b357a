package org.rollcall.validator.local;

import static java.util.Comparator.comparingLong;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.rollcall.rpki.judge.ServedFiles;
import org.rollcall.rpki.state.PointState;
import org.rollcall.rpki.state.Summary;
import org.rollcall.validator.Staged;
import org.rollcall.validator.store.Points;

/** The states of all publication points, in memory. Different points may be used at once. */
final class MemoryPoints implements Points {
    private final Map<String, PointState> states = new ConcurrentHashMap<>();

    /** So that a step touches only what is due, as in the stores. */
    private final NavigableSet<Deadline> deadlines =
            new ConcurrentSkipListSet<>(comparingLong(Deadline::time).thenComparing(Deadline::point));

    private final Set<String> waiting = ConcurrentHashMap.newKeySet();

    private record Deadline(long time, String point) {}

    PointState state(String point) {
        return states.getOrDefault(point, PointState.EMPTY);
    }

    @Override
    public Map<String, Long> sizes(String point) {
        Map<String, Long> sizes = new HashMap<>(4);
        state(point).files().forEach((source, files) -> sizes.put(source, ServedFiles.weightOf(files)));
        return sizes;
    }

    @Override
    public PointState load(String point, Predicate<String> sources) {
        Map<String, Map<String, Summary>> files = new HashMap<>(state(point).files());
        return files.keySet().removeIf(sources.negate()) ? state(point).with(files) : state(point);
    }

    @Override
    public void save(String point, PointState before, PointState after) {
        Map<String, Map<String, Summary>> files = new HashMap<>(state(point).files());
        files.keySet().removeAll(before.files().keySet());
        boolean whole = files.isEmpty();
        files.putAll(after.files());
        long earlier = state(point).agenda().deadline();
        states.put(point, whole ? after : after.with(files));
        if (earlier != after.agenda().deadline()) {
            deadlines.remove(new Deadline(earlier, point));
            if (after.agenda().deadline() < Long.MAX_VALUE) {
                deadlines.add(new Deadline(after.agenda().deadline(), point));
            }
        }
        if (after.agenda().awaited().isEmpty()) {
            waiting.remove(point);
        } else {
            waiting.add(point);
        }
    }

    @Override
    public void apply(String point, String source, boolean complete, List<Supplier<Staged>> parts) {
        Map<String, Summary> served =
                new HashMap<>(complete ? Map.of() : state(point).served(source));
        parts.forEach(part ->
                part.get().changes().forEach(change -> served.compute(change.name(), (name, old) -> change.summary())));
        Map<String, Map<String, Summary>> files = new HashMap<>(state(point).files());
        files.compute(source, (same, old) -> served.isEmpty() ? null : served);
        states.put(point, state(point).with(files));
    }

    @Override
    public List<String> due(long after, long until) {
        return deadlines.stream()
                .takeWhile(deadline -> deadline.time <= until)
                .map(Deadline::point)
                .toList();
    }

    @Override
    public List<String> servedBy(String source) {
        return where(state -> state.files().containsKey(source));
    }

    @Override
    public List<String> awaiting(String source) {
        return waiting.stream()
                .filter(point -> state(point).agenda().awaited().contains(source))
                .toList();
    }

    @Override
    public List<String> all() {
        return List.copyOf(states.keySet());
    }

    private List<String> where(Predicate<PointState> test) {
        return states.entrySet().stream()
                .filter(point -> test.test(point.getValue()))
                .map(Map.Entry::getKey)
                .toList();
    }
}
