package org.rollcall.rpki.judge;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rollcall.rpki.KeyId;
import org.rollcall.rpki.object.Manifest.FileAndHash;
import org.rollcall.rpki.state.Content;
import org.rollcall.rpki.state.FileChange;
import org.rollcall.rpki.state.PointInput;
import org.rollcall.rpki.state.PointState;
import org.rollcall.rpki.state.Summary;

/** A point's files during one judgement: what each source serves, and the versions that they served before. */
final class PointFiles {
    private static final int WORTH_SPLITTING = 256;

    private static final ServedFiles NONE = ServedFiles.of(Map.of());

    private final Map<String, ServedFiles> bySource = new TreeMap<>();
    private final Map<String, List<String>> arrived = new HashMap<>();
    private final Set<String> copied = new HashSet<>();
    private final Map<FileAndHash, Summary> spare;
    private final Map<FileAndHash, Summary> kept = new HashMap<>();
    private final Map<String, List<FileChange>> intermediates = new HashMap<>();
    private final Map<String, Map<KeyId, Map<String, Summary>>> byIssuer = new HashMap<>();
    private boolean changed;
    private long keptSize;

    /** @param inputs in the order of their fetches */
    PointFiles(PointState state, List<PointInput> inputs) {
        state.files().forEach((source, files) -> bySource.put(source, ServedFiles.of(files)));
        spare = new HashMap<>(state.kept());
        Map<String, Map<String, @Nullable Summary>> latest = new TreeMap<>();
        for (PointInput input : inputs) {
            Map<String, @Nullable Summary> last = latest.computeIfAbsent(input.source(), source -> new HashMap<>());
            input.changes().forEach(change -> pass(input.source(), change, last.put(change.name(), change.summary())));
            if (input.complete()) {
                Set<String> named =
                        input.changes().stream().map(FileChange::name).collect(Collectors.toSet());
                Stream.concat(served(input.source()).keySet().stream(), last.keySet().stream())
                        .filter(name -> !named.contains(name))
                        .toList()
                        .forEach(name -> last.put(name, null));
            }
        }
        latest.forEach((source, last) -> last.forEach((name, summary) -> set(source, name, summary)));
    }

    private void pass(String source, FileChange change, @Nullable Summary passed) {
        Summary next = change.summary();
        if (passed != null
                && passed.content() instanceof Content.Listing
                && (next == null || !next.hash().equals(passed.hash()))) {
            intermediates.computeIfAbsent(source, same -> new ArrayList<>()).add(new FileChange(change.name(), passed));
            spare.put(new FileAndHash(change.name(), passed.hash()), passed);
        }
    }

    private void set(String source, String name, @Nullable Summary summary) {
        Summary before = served(source).get(name);
        if (before == null
                ? summary == null
                : summary != null
                        && summary.hash().equals(before.hash())
                        && (!before.mayBeOutdated() || summary.mayBeOutdated())) {
            return;
        }
        changed = true;
        if (before != null) {
            spare.put(new FileAndHash(name, before.hash()), before);
        }
        writable(source).set(name, summary);
        arrived.computeIfAbsent(source, same -> new ArrayList<>()).add(name);
    }

    private ServedFiles writable(String source) {
        if (copied.add(source)) {
            bySource.put(source, served(source).copy());
        }
        return served(source);
    }

    boolean changed() {
        return changed || !intermediates.isEmpty();
    }

    ServedFiles served(String source) {
        return bySource.getOrDefault(source, NONE);
    }

    /** The files that name this key as their issuer. With this index, many CAs at one point cost no more than apart. */
    Map<String, Summary> issuedBy(String source, KeyId key) {
        return served(source).areAllIssuedBy(key)
                ? served(source)
                : byIssuer.computeIfAbsent(source, this::byIssuer).getOrDefault(key, Map.of());
    }

    private Map<KeyId, Map<String, Summary>> byIssuer(String source) {
        Map<KeyId, Map<String, Summary>> files = new HashMap<>();
        served(source)
                .forEach((name, file) -> files.computeIfAbsent(file.issuer(), key -> new HashMap<>())
                        .put(name, file));
        return files;
    }

    /** Manifests that the source published and replaced since the last judgement, oldest first. */
    List<FileChange> intermediates(String source) {
        return intermediates.getOrDefault(source, List.of());
    }

    /** Verifies the signatures that were waiting for this CA's key. */
    void verify(String source, Issuer issuer) {
        KeyId key = issuer.authority().key();
        int count = served(source).unverified(key);
        if (count == 0) {
            return;
        }
        Map<String, Summary> issued = issuedBy(source, key);
        // Mostly they have just come. Otherwise they came before the certificate did.
        List<Map.Entry<String, Summary>> waiting = unverified(issued, arrived.getOrDefault(source, List.of()), count);
        if (waiting.size() < count) {
            waiting = unverified(issued, issued.keySet(), count);
        }
        (count < WORTH_SPLITTING ? waiting.stream() : waiting.parallelStream())
                .map(file -> Map.entry(file.getKey(), issuer.verified(file.getValue())))
                .toList()
                .forEach(file -> {
                    writable(source).set(file.getKey(), file.getValue());
                    if (!(issued instanceof ServedFiles)) {
                        issued.put(file.getKey(), file.getValue());
                    }
                });
    }

    private static List<Map.Entry<String, Summary>> unverified(
            Map<String, Summary> issued, Collection<String> names, int count) {
        List<Map.Entry<String, Summary>> found = new ArrayList<>(count);
        // Many CAs at one point must not each go through the files of all.
        for (String name : names.size() < issued.size() ? names : issued.keySet()) {
            Summary file = issued.get(name);
            if (file != null && file.issuance() != null && file.issuance().unverified() != null) {
                found.add(Map.entry(name, file));
            }
        }
        return found;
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
        if (summary != null && anywhere(file) == null && kept.put(file, summary) == null) {
            keptSize += summary.size();
        }
    }

    long keptSize() {
        return keptSize;
    }

    Map<FileAndHash, Summary> kept() {
        return kept.isEmpty() ? Map.of() : kept;
    }

    Map<String, Map<String, Summary>> all() {
        bySource.values().removeIf(Map::isEmpty);
        return Map.copyOf(bySource);
    }
}
