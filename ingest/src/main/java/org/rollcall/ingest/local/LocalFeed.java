package org.rollcall.ingest.local;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rollcall.ingest.Blob;
import org.rollcall.ingest.Fetch;
import org.rollcall.ingest.Names;
import org.rollcall.ingest.rrdp.RrdpReader;
import org.rollcall.rpki.Hash;
import org.rollcall.rpki.Tal;
import org.rollcall.rpki.Uris;
import org.rollcall.schemas.Failure;
import org.rollcall.schemas.ObjectLog;
import org.rollcall.schemas.avro.FetchEnd;
import org.rollcall.schemas.avro.FetchKind;

/** Writes snapshots to a log as fetches of the local source: the first one whole, and of each later one only what changed. */
public final class LocalFeed {
    /** The source that stands for every repository. */
    public static final String SOURCE = "local";
    /** In an evidence archive, lines of a SHA-256 and a URI stand in for the files that it leaves out. */
    public static final String OMITTED = "omitted.txt";

    private static final long DAY = Duration.ofDays(1).toSeconds();

    private final List<Tal> tals;
    private final List<Path> spareAnchors;
    private final ObjectLog log;
    private final Runnable progress;
    private final Layout layout;
    private final Map<String, Map<String, Known>> inventory = new HashMap<>();
    private Anchors anchors;
    private @Nullable String withoutAnchor;
    private int generation;
    private long time = Long.MIN_VALUE;

    private static final class Known {
        private Hash hash = Hash.NONE;
        private int generation;
    }

    /**
     * @param spareAnchors files to look in for a trust anchor's certificate that a snapshot lacks
     * @param progress told of each file read
     */
    public LocalFeed(List<Tal> tals, List<Path> spareAnchors, ObjectLog log, Runnable progress) {
        this.tals = tals;
        this.spareAnchors = spareAnchors;
        this.log = log;
        this.progress = progress;
        this.layout = new Layout(tals.stream()
                .flatMap(tal -> tal.uris().stream())
                .flatMap(uri -> Stream.of(Names.authority(uri), Names.host(uri)))
                .collect(Collectors.toSet()));
        this.anchors = new Anchors(tals);
    }

    /** Makes it an error, with this advice, if the first snapshot has no certificate for any of the TALs. */
    public LocalFeed refusingWithoutAnchor(String advice) {
        withoutAnchor = advice;
        return this;
    }

    /** Feeds a history up to a time. */
    public void feed(List<Snapshot> history, long to) {
        for (Snapshot snapshot : history) {
            if (snapshot.earliest() > to
                    || feed(snapshot, snapshot != history.get(history.size() - 1), to)
                            .isEmpty()) {
                return;
            }
        }
    }

    public FetchEnd feed(Snapshot only) {
        return feed(only, false, Long.MAX_VALUE).orElseThrow();
    }

    private Optional<FetchEnd> feed(Snapshot snapshot, boolean more, long to) {
        Reading reading = new Reading(snapshot, more || generation > 0);
        generation++;
        anchors = snapshot.delta() ? anchors : new Anchors(tals);
        for (Snapshot.Part part : snapshot.parts()) {
            try {
                reading.read(part);
            } catch (IOException e) {
                throw new Failure(
                        e instanceof FileSystemException fault && fault.getFile() != null
                                ? fault.getFile()
                                : part.file().toString(),
                        e);
            }
        }
        if (reading.files == 0 && !snapshot.delta() && (generation == 1 || !reading.sawAnything)) {
            throw new Failure(
                    snapshot.name()
                            + ": holds no repository files; wanted <host>/<module>/<path>, a validator's cache or an RRDP snapshot");
        }
        for (Path file : anchors.isComplete() ? List.<Path>of() : spareAnchors) {
            try {
                anchors.consider("", Blob.read(file, -1));
            } catch (IOException e) {
                throw new Failure(file.toString(), e);
            }
        }
        if (generation == 1 && withoutAnchor != null && anchors.isEmpty()) {
            throw new Failure(snapshot.name() + ": " + withoutAnchor);
        }
        anchors.points().forEach((point, files) -> files.forEach((name, content) -> reading.put(point, name, content)));
        reading.withdrawUnseen();
        time = snapshot.stamp() != null && snapshot.stamp().exact()
                ? reading.newest
                : Math.max(reading.newest, time + 1);
        if (time <= 0) {
            throw new Failure(snapshot.name() + ": it has no date in its name, and no manifest to date it by");
        }
        if (time > to) {
            return Optional.empty();
        }
        FetchEnd end =
                reading.fetch.end(generation == 1 ? FetchKind.BASELINE : FetchKind.CHANGES, time, List.of(), "local");
        log.end(end);
        return Optional.of(end);
    }

    private final class Reading {
        private final Snapshot snapshot;
        private final boolean remember;
        private final Fetch fetch;
        private final Copies copies = new Copies(this::change);
        private List<String> folders = List.of();
        private Layout.Place place = new Layout.Place("", Layout.Copy.PLAIN);
        private String point = "";
        private long newest;
        private long files;
        private boolean sawAnything;

        Reading(Snapshot snapshot, boolean remember) {
            this.snapshot = snapshot;
            this.remember = remember;
            newest = Math.max(0, snapshot.earliest());
            fetch = new Fetch(SOURCE, newest, log::append);
        }

        void read(Snapshot.Part part) throws IOException {
            if (Files.isDirectory(part.file()) || !Members.isXml(part.file())) {
                int depth = part.folder().size();
                Members.of(part.file(), (path, name, modified, content) -> {
                    if (depth == 0
                            || (path.size() >= depth && path.subList(0, depth).equals(part.folder()))) {
                        member(depth == 0 ? path : path.subList(depth, path.size()), name, modified, content);
                    }
                });
                return;
            }
            try (InputStream in = Members.open(part.file())) {
                rrdp(in);
            }
        }

        private void rrdp(InputStream in) throws IOException {
            sawAnything = true;
            RrdpReader reader = new RrdpReader(in);
            if (reader.kind().equals("delta") && !snapshot.delta()) {
                throw new IOException("an RRDP delta, not a snapshot; replay reads deltas after their snapshot");
            }
            reader.changes((uri, replaces, content) -> change(uri, content));
        }

        private void member(List<String> path, String name, long modified, Members.Content content) throws IOException {
            sawAnything = true;
            if (!path.equals(folders)) {
                // A directory's files mostly come together, so the judge can start on them now.
                fetch.flush(point);
                folders = path;
                place = layout.place(path);
            }
            if (!place.directory().isEmpty()) {
                String uri = Names.fileUri(place.directory() + name).orElse("");
                if (!uri.isEmpty() && copies.admits(uri, place.copy())) {
                    date(modified);
                    change(uri, content.read());
                }
            } else if (name.endsWith(".cer")) {
                anchors.consider("", content.read());
            } else if (name.equals(OMITTED)) {
                omitted(content.read());
            } else if (name.matches(".*snapshot.*\\.xml")) {
                try (InputStream in = content.opener().open()) {
                    rrdp(in);
                }
            }
        }

        private void omitted(Blob list) {
            Matcher line =
                    Pattern.compile("(?m)^([0-9a-f]{64}) +(\\S+)$").matcher(new String(list.bytes(), ISO_8859_1));
            while (line.find()) {
                Names.fileUri(line.group(2))
                        .ifPresent(uri -> change(
                                uri, Blob.omitted(Hash.fromBytes(HexFormat.of().parseHex(line.group(1))))));
            }
        }

        /** A snapshot with only a day was taken no earlier than anything in it from that day. */
        private void date(long seen) {
            Stamp stamp = snapshot.stamp();
            if (stamp == null || (!stamp.exact() && seen < stamp.seconds() + DAY)) {
                newest = Math.max(newest, seen);
            }
        }

        private void change(String uri, @Nullable Blob content) {
            files++;
            progress.run();
            point = Uris.directory(uri);
            if (uri.endsWith(".cer")) {
                anchors.consider(uri, content);
            } else if (content != null
                    && uri.endsWith(".mft")
                    && (snapshot.stamp() == null || !snapshot.stamp().exact())) {
                date(Stamp.thisUpdate(content));
            }
            if (content != null) {
                put(point, Uris.fileName(uri), content);
            } else {
                Optional.ofNullable(inventory.get(point)).ifPresent(known -> known.remove(Uris.fileName(uri)));
                fetch.change(uri, null);
            }
        }

        void put(String where, String name, Blob content) {
            if (remember) {
                Known known = inventory
                        .computeIfAbsent(where, same -> new HashMap<>(4))
                        .computeIfAbsent(name, same -> new Known());
                Hash before = known.hash;
                known.hash = content.hash();
                known.generation = generation;
                if (before.equals(known.hash)) {
                    return;
                }
            }
            fetch.change(where, name, content);
        }

        void withdrawUnseen() {
            inventory.forEach((where, known) -> known.entrySet().removeIf(file -> {
                boolean gone = file.getValue().generation < generation
                        && (!snapshot.delta() || where.startsWith(Tal.POINT_PREFIX));
                if (gone) {
                    fetch.change(where, file.getKey(), null);
                }
                return gone;
            }));
        }
    }
}
