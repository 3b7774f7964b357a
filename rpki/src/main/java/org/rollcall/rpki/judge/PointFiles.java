package org.rollcall.rpki.judge;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.rollcall.rpki.Limits;
import org.rollcall.rpki.object.Manifest.FileAndHash;
import org.rollcall.rpki.state.Content;
import org.rollcall.rpki.state.FileChange;
import org.rollcall.rpki.state.Issuance;
import org.rollcall.rpki.state.PointInput;
import org.rollcall.rpki.state.PointState;
import org.rollcall.rpki.state.Summary;

/** A point's files during one judgement: what each source serves, and the versions that they served before. */
final class PointFiles {
    private static final int WORTH_SPLITTING = 256;

    private final Map<String, Map<String, Summary>> bySource;
    private final Set<String> copied = new HashSet<>();
    private final Map<FileAndHash, Summary> spare;
    private final Map<FileAndHash, Summary> kept = new HashMap<>();
    private final List<FileChange> intermediates = new ArrayList<>();
    private final String changedSource;
    private boolean changed;

    PointFiles(PointState state, PointInput input) {
        bySource = new TreeMap<>(state.files());
        spare = new HashMap<>(state.kept());
        changedSource = input.source();
        Map<String, Summary> last = new LinkedHashMap<>();
        for (FileChange change : input.changes()) {
            Summary passed = last.put(change.name(), change.summary());
            if (passed != null && passed.content() instanceof Content.Listing) {
                intermediates.add(new FileChange(change.name(), passed));
                spare.put(new FileAndHash(change.name(), passed.hash()), passed);
            }
        }
        if (input.complete()) {
            state.served(changedSource).keySet().stream()
                    .filter(name -> !last.containsKey(name))
                    .forEach(name -> set(name, null));
        }
        last.forEach(this::set);
    }

    private void set(String name, @Nullable Summary summary) {
        Summary before = served(changedSource).get(name);
        boolean same = before == null
                ? summary == null
                : summary != null && summary.hash().equals(before.hash());
        if (same || (before == null && served(changedSource).size() >= Limits.FILES_PER_POINT)) {
            return;
        }
        changed = true;
        if (before != null) {
            spare.put(new FileAndHash(name, before.hash()), before);
        }
        if (summary == null) {
            writable(changedSource).remove(name);
        } else {
            writable(changedSource).put(name, summary);
        }
    }

    private Map<String, Summary> writable(String source) {
        if (copied.add(source)) {
            bySource.put(source, new HashMap<>(served(source)));
        }
        return served(source);
    }

    boolean changed() {
        return changed || !intermediates.isEmpty();
    }

    Map<String, Summary> served(String source) {
        return bySource.getOrDefault(source, Map.of());
    }

    /** Manifests that the source published and replaced within this one fetch, oldest first. */
    List<FileChange> intermediates(String source) {
        return source.equals(changedSource) ? intermediates : List.of();
    }

    /** Verifies the signatures that were waiting for this CA's key. */
    void verify(String source, Issuer issuer) {
        List<Map.Entry<String, Summary>> waiting = new ArrayList<>();
        for (Map.Entry<String, Summary> file : served(source).entrySet()) {
            Issuance issuance = file.getValue().issuance();
            if (issuance != null && issuance.unverified() != null && issuer.issued(file.getValue())) {
                waiting.add(file);
            }
        }
        (waiting.size() < WORTH_SPLITTING ? waiting.stream() : waiting.parallelStream())
                .map(file -> Map.entry(file.getKey(), issuer.verified(file.getValue())))
                .toList()
                .forEach(file -> writable(source).put(file.getKey(), file.getValue()));
    }

    /** These exact bytes, whether served now or kept from before. */
    @Nullable
    Summary find(FileAndHash file, String source) {
        Summary summary = served(source).get(file.file());
        if (summary != null && summary.hash().equals(file.hash())) {
            return summary;
        }
        summary = spare.get(file);
        return summary != null ? summary : anywhere(file);
    }

    private @Nullable Summary anywhere(FileAndHash file) {
        for (Map<String, Summary> files : bySource.values()) {
            Summary summary = files.get(file.file());
            if (summary != null && summary.hash().equals(file.hash())) {
                return summary;
            }
        }
        return null;
    }

    /** Holds on to a file that is no longer served. Whatever is not kept in a judgement is dropped after it. */
    void keep(FileAndHash file) {
        Summary summary = spare.isEmpty() ? null : spare.get(file);
        if (summary != null && anywhere(file) == null) {
            kept.put(file, summary);
        }
    }

    Map<FileAndHash, Summary> kept() {
        return kept.isEmpty() ? Map.of() : kept;
    }

    Map<String, Map<String, Summary>> all() {
        bySource.values().removeIf(Map::isEmpty);
        return Map.copyOf(bySource);
    }
}
