package org.rollcall.ingest.local;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.rollcall.ingest.Blob;
import org.rollcall.rpki.Uris;

/** Where a cache holds a point more than once, lets through what was served last, in whatever order the copies come. */
final class Copies {
    private final BiConsumer<String, @Nullable Blob> out;
    private final Set<String> staged = new HashSet<>();
    private final Map<String, View> views = new HashMap<>();

    private record View(Layout.Copy copy, List<String> uris) {}

    Copies(BiConsumer<String, @Nullable Blob> out) {
        this.out = out;
    }

    boolean admits(String uri, Layout.Copy copy) {
        if (copy == Layout.Copy.PLAIN) {
            return !staged.contains(uri);
        }
        if (copy == Layout.Copy.STAGED) {
            return staged.add(uri);
        }
        View view = views.get(Uris.directory(uri));
        if (view == null || view.copy.compareTo(copy) < 0) {
            if (view != null) {
                view.uris.forEach(outdone -> out.accept(outdone, null));
            }
            view = new View(copy, new ArrayList<>());
            views.put(Uris.directory(uri), view);
        }
        return view.copy == copy && view.uris.add(uri);
    }
}
