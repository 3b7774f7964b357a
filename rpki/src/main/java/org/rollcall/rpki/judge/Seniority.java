package org.rollcall.rpki.judge;

import static java.util.Comparator.comparing;
import static java.util.Objects.requireNonNull;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.rollcall.rpki.Budgets;
import org.rollcall.rpki.KeyId;
import org.rollcall.rpki.state.CaMemory;
import org.rollcall.rpki.state.PointState;
import org.rollcall.rpki.state.Trail;

/** Who goes first at a point that has too much: the CA that has been publishing there the longest. */
public final class Seniority {
    private Seniority() {}

    static List<KeyId> order(Map<KeyId, CaMemory> memories, Predicate<KeyId> hasFiles) {
        if (memories.size() < 2) {
            return List.copyOf(memories.keySet());
        }
        Set<KeyId> withFiles = memories.keySet().stream().filter(hasFiles).collect(Collectors.toSet());
        return memories.entrySet().stream()
                .sorted(comparing(
                                (Map.Entry<KeyId, CaMemory> ca) -> ca.getValue().retirement() != null
                                        || ca.getValue().trail().told() == Trail.Told.VOID)
                        .thenComparing(ca -> ca.getValue().sequence().highest() == null)
                        .thenComparing(ca -> !withFiles.contains(ca.getKey()))
                        .thenComparing(ca -> ca.getValue().activeSince())
                        .thenComparing(Map.Entry::getKey))
                .map(Map.Entry::getKey)
                .toList();
    }

    /**
     * The sources whose files fit the point's budget together. Any server can publish under any URI, so the senior CA's
     * source comes first, and then the smallest.
     */
    public static Set<String> admit(PointState state, Map<String, Long> sizes, Budgets budgets) {
        String senior = order(state.memories(), key -> false).stream()
                .findFirst()
                .map(key -> requireNonNull(state.memories().get(key)).identity().repository())
                .orElse("");
        Set<String> admitted = new HashSet<>();
        long room = budgets.pointSize();
        for (Map.Entry<String, Long> source : sizes.entrySet().stream()
                .sorted(comparing(
                                (Map.Entry<String, Long> each) -> !each.getKey().equals(senior))
                        .thenComparing(Map.Entry::getValue)
                        .thenComparing(Map.Entry::getKey))
                .toList()) {
            if (source.getValue() <= room) {
                admitted.add(source.getKey());
                room -= source.getValue();
            }
        }
        return admitted;
    }
}
