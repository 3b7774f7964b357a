package org.rollcall.ingest.local;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.rollcall.ingest.Blob;
import org.rollcall.rpki.Tal;

/** Picks each TAL's candidate certificates out of a snapshot, by URI or by key. */
final class Anchors {
    private static final int MAX_CANDIDATES = 16;

    private final Map<Tal, SortedMap<String, Blob>> found = new LinkedHashMap<>();
    private final Map<Tal, byte[]> keys = new HashMap<>();

    Anchors(List<Tal> tals) {
        tals.forEach(tal -> {
            found.put(tal, new TreeMap<>());
            keys.put(tal, tal.key());
        });
    }

    /** @param uri empty if the file's place does not tell */
    void consider(String uri, @Nullable Blob content) {
        found.forEach((tal, candidates) -> {
            if (content == null) {
                candidates.remove(uri);
            } else if (tal.uris().contains(uri)
                    || (candidates.size() < MAX_CANDIDATES && content.contains(requireNonNull(keys.get(tal))))) {
                boolean known = uri.isEmpty()
                        && candidates.values().stream()
                                .anyMatch(other -> Arrays.equals(other.bytes(), content.bytes()));
                String first = tal.uris().get(0);
                if (!known) {
                    candidates.put(
                            !uri.isEmpty()
                                    ? uri
                                    : candidates.containsKey(first) ? first + "?" + candidates.size() : first,
                            content);
                }
            }
        });
    }

    boolean isEmpty() {
        return found.values().stream().allMatch(Map::isEmpty);
    }

    boolean isComplete() {
        return found.values().stream().noneMatch(Map::isEmpty);
    }

    /** By TAL's point, the files of that point. */
    Map<String, Map<String, Blob>> points() {
        Map<String, Map<String, Blob>> points = new LinkedHashMap<>();
        found.forEach((tal, candidates) -> {
            Map<String, Blob> files = new TreeMap<>(candidates);
            // The key is only a way to find a certificate that is not where the TAL says.
            if (tal.uris().stream().map(files::get).anyMatch(file -> file != null && file.contains(tal.key()))) {
                files.keySet().retainAll(tal.uris());
            }
            files.put(Tal.FILE_NAME, Blob.of(tal.encode()));
            points.put(tal.point(), files);
        });
        return points;
    }
}
