package org.rollcall.ingest.live;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.rollcall.ingest.Blob;
import org.rollcall.rpki.Hash;
import org.rollcall.rpki.Uris;
import org.rollcall.schemas.Pause;
import org.rollcall.schemas.avro.FetchKind;

/**
 * Brings one repository up to date over rsync. A transfer can catch a point in the middle of an update, so a change
 * enters the log only when a second fetch finds the point the same.
 */
final class RsyncClient {
    /** A point that changes at every fetch is still judged, after this many. */
    private static final int MAX_PASSES = 3;

    private final Tools tools;
    private final Mirror mirror;
    private final Map<String, Long> published = new HashMap<>();
    private Map<String, Held> held = Map.of();

    private record Held(long signature, int passes) {}

    RsyncClient(Tools tools, Mirror mirror) {
        this.tools = tools;
        this.mirror = mirror;
    }

    /** Call when another transport has written to the log. */
    void forget() {
        published.clear();
        held = Map.of();
    }

    void poll(Poll poll, Set<String> points) throws IOException {
        boolean baseline = poll.baselineIsDue();
        boolean changed = mirror.refresh(points, poll.deadline);
        // With no later poll to wait for, the second fetch follows at once.
        for (int pass = 1;
                changed && (baseline || tools.options().once()) && pass < MAX_PASSES && Pause.of(Duration.ofSeconds(1));
                pass++) {
            changed = mirror.refresh(points, poll.deadline);
        }
        Map<String, Mirror.Listing> listings = mirror.list(points);
        Update update = poll.restart(baseline ? FetchKind.BASELINE : FetchKind.CHANGES);
        if (baseline) {
            forget();
        } else if (published.isEmpty()) {
            tools.inventory()
                    .forEach(poll.repository(), Uris.RSYNC, (uri, hash) -> published.put(Uris.directory(uri), -1L));
        }
        Map<String, Held> stillHeld = new HashMap<>();
        Map<String, Long> done = new HashMap<>();
        Set<String> all = new TreeSet<>(listings.keySet());
        all.addAll(published.keySet());
        for (String point : all) {
            Mirror.Listing listing = listings.getOrDefault(point, Mirror.Listing.EMPTY);
            Long last = published.get(point);
            Held before = held.getOrDefault(point, new Held(-1, 0));
            if (last != null && last == listing.signature()) {
                continue;
            }
            // A new directory goes at once: its certificate, in a directory that is held, must not arrive before it.
            if (last != null
                    && !tools.options().once()
                    && before.signature != listing.signature()
                    && before.passes < MAX_PASSES) {
                stillHeld.put(point, new Held(listing.signature(), before.passes + 1));
            } else {
                publish(poll.repository(), point, listing, update, baseline);
                done.put(point, listing.signature());
            }
        }
        done.forEach((point, signature) -> published.compute(point, (same, old) -> signature == 0 ? null : signature));
        held = stillHeld;
        poll.via = "rsync";
    }

    private void publish(String repository, String point, Mirror.Listing listing, Update update, boolean baseline)
            throws IOException {
        Map<String, Hash> known = new HashMap<>();
        if (!baseline) {
            tools.inventory().forEach(repository, point, (uri, hash) -> {
                if (uri.indexOf('/', point.length()) < 0) {
                    known.put(uri, hash);
                }
            });
        }
        for (Map.Entry<String, Path> file : listing.files().entrySet()) {
            Blob content = Blob.read(file.getValue(), Files.size(file.getValue()));
            if (!content.hash().equals(known.remove(point + file.getKey()))) {
                update.change(point + file.getKey(), content);
            }
        }
        known.keySet().forEach(uri -> update.change(uri, null));
    }
}
