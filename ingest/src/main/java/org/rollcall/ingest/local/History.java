package org.rollcall.ingest.local;

import static java.util.Comparator.comparing;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rollcall.ingest.rrdp.RrdpReader;
import org.rollcall.schemas.Failure;

/** Finds the dated snapshots in a directory or an archive, and puts them in order. */
public final class History {
    private static final int MAX_DEPTH = 8;
    private static final Pattern ARCHIVE = Pattern.compile("(?i).*\\.(tar|tgz|txz|tzst|zip|tar\\.(gz|xz|zst|zstd))");
    private static final Pattern XML = Pattern.compile("(?i).*\\.xml(\\.(gz|xz|zst))?");
    private static final String UNDATED = "it has no date; put one such as 20260302T001000Z in its name";

    private final Layout layout = new Layout(Set.of());
    private final SortedMap<Stamp, List<Snapshot.Part>> dated = new TreeMap<>(comparing(Stamp::seconds));
    private final List<Saved> saved = new ArrayList<>();

    private record Saved(
            Path file,
            boolean delta,
            String session,
            BigInteger serial,
            @Nullable Stamp stamp) {}

    private History() {}

    public static List<Snapshot> find(Path root) {
        History history = new History();
        if (!Files.exists(root)) {
            throw new Failure(root + ": no such file or directory");
        }
        history.visit(root, root.toAbsolutePath().normalize().toString(), 0);
        List<Snapshot> snapshots = new ArrayList<>();
        history.dated.forEach((stamp, parts) -> snapshots.add(new Snapshot(parts, stamp, false)));
        if (!snapshots.isEmpty() && !history.saved.isEmpty()) {
            throw new Failure(history.saved.get(0).file
                    + ": RRDP files cannot be replayed together with directories and archives");
        }
        snapshots.addAll(history.chain());
        if (snapshots.isEmpty()) {
            throw new Failure(root + ": holds no dated directory, archive or RRDP snapshot");
        }
        return snapshots;
    }

    /** Several snapshots read as one would give alerts that none of them has. */
    public static void requireSingle(Path source) {
        if (!Files.isDirectory(source)) {
            return;
        }
        try (Stream<Path> listing = Files.list(source)) {
            long dates = listing.filter(Files::isDirectory)
                    .flatMap(entry -> Stamp.in(entry.getFileName().toString()).stream())
                    .distinct()
                    .count();
            if (dates > 1) {
                throw new Failure(
                        source + ": holds " + dates + " dated snapshots; name one of them, or use 'rollcall replay'");
            }
        } catch (IOException e) {
            throw new Failure(source.toString(), e);
        }
    }

    /** A name's own date, or else that of the {@code YYYY/MM/DD} folders that it is, or is in. */
    private static Optional<Stamp> stamp(String path) {
        Matcher day =
                Pattern.compile("[0-9]{4}/[0-9]{2}/[0-9]{2}(?=(/[^/]+)?$)").matcher(path);
        return Stamp.in(path.substring(path.lastIndexOf('/') + 1))
                .or(() -> day.find() ? Stamp.in(day.group()) : Optional.empty());
    }

    private void visit(Path entry, String path, int depth) {
        String name = path.substring(path.lastIndexOf('/') + 1);
        try {
            if (Files.isDirectory(entry)) {
                directory(entry, path, depth);
            } else if ((depth == 0 || XML.matcher(name).matches()) && Members.isXml(entry)) {
                rrdp(entry, path);
            } else if (depth == 0 || ARCHIVE.matcher(name).matches()) {
                archive(
                        entry,
                        stamp(path)
                                .or(() -> depth == 0
                                        ? Optional.empty()
                                        : stamp(path.substring(0, path.lastIndexOf('/')))));
            }
        } catch (IOException e) {
            throw new Failure(entry.toString(), e);
        }
    }

    private void directory(Path directory, String path, int depth) throws IOException {
        List<Path> entries;
        try (Stream<Path> listing = Files.list(directory)) {
            entries = listing.filter(entry -> !entry.getFileName().toString().startsWith("."))
                    .sorted()
                    .toList();
        }
        Optional<Stamp> stamp = stamp(path);
        boolean holdsMore = entries.stream().anyMatch(entry -> {
            String name = entry.getFileName().toString();
            return Files.isDirectory(entry)
                    ? Stamp.in(name).isPresent() || name.matches("(19|20)[0-9]{2}")
                    : ARCHIVE.matcher(name).matches() || XML.matcher(name).matches();
        });
        if (stamp.isPresent() && !holdsMore) {
            add(stamp.get(), directory, List.of());
            return;
        }
        if (depth > MAX_DEPTH
                || entries.stream().anyMatch(entry -> entry.toString().matches(".*\\.(mft|crl|roa)"))) {
            throw new UndatedContent();
        }
        for (Path entry : entries) {
            try {
                visit(entry, path + "/" + entry.getFileName(), depth + 1);
            } catch (UndatedContent e) {
                if (depth > 0) {
                    throw e;
                }
                throw new Failure((layout.isHost(entry.getFileName().toString()) ? directory : entry) + ": " + UNDATED);
            }
        }
    }

    private static final class UndatedContent extends Failure {
        private static final long serialVersionUID = 1;

        UndatedContent() {
            super("the directory holds repository files, but " + UNDATED);
        }
    }

    /** A name with a time is believed, which saves reading a large archive twice. */
    private void archive(Path file, Optional<Stamp> named) throws IOException {
        Map<List<String>, Stamp> inside = new HashMap<>();
        boolean day = named.isPresent() && file.getFileName().toString().startsWith("repo.");
        if (named.filter(Stamp::exact).isEmpty() && !day) {
            Members.of(file, (folders, name, modified, content) -> {
                for (int i = 0; i < folders.size() && i < MAX_DEPTH && !layout.isHost(folders.get(i)); i++) {
                    Optional<Stamp> stamp = stamp(String.join("/", folders.subList(0, i + 1)));
                    boolean finer = i + 1 < folders.size()
                            && Stamp.in(folders.get(i + 1)).isPresent();
                    if (stamp.isPresent() && !finer && i + 1 < folders.size()) {
                        inside.putIfAbsent(List.copyOf(folders.subList(0, i + 1)), stamp.get());
                        break;
                    }
                }
            });
        }
        inside.forEach((folder, stamp) -> add(stamp, file, folder));
        if (inside.isEmpty()) {
            add(named.orElseThrow(() -> new IOException(UNDATED)), file, List.of());
        }
    }

    /** Parts with one date make one snapshot, as the trust anchors of a daily archive do. */
    private void add(Stamp stamp, Path file, List<String> folder) {
        dated.computeIfAbsent(stamp, same -> new ArrayList<>()).add(new Snapshot.Part(file, folder));
    }

    private void rrdp(Path file, String path) throws IOException {
        try (InputStream in = Members.open(file)) {
            RrdpReader reader = new RrdpReader(in);
            if (!reader.kind().equals("notification")) {
                saved.add(new Saved(
                        file,
                        reader.kind().equals("delta"),
                        reader.session(),
                        reader.serial(),
                        stamp(path)
                                .or(() -> stamp(path.substring(0, path.lastIndexOf('/')))
                                        .filter(Stamp::exact))
                                .orElse(null)));
            }
        }
    }

    /** Session by session, from the first snapshot on: each delta, and a later snapshot only across a gap. */
    private List<Snapshot> chain() {
        Map<String, Long> began = new HashMap<>();
        saved.forEach(file ->
                began.merge(file.session, file.stamp == null ? Long.MAX_VALUE : file.stamp.seconds(), Math::min));
        if (began.size() > 1 && began.containsValue(Long.MAX_VALUE)) {
            throw new Failure(saved.stream()
                            .filter(file -> file.stamp == null)
                            .findFirst()
                            .orElseThrow()
                            .file + ": with several RRDP sessions the order is unknown, and " + UNDATED);
        }
        saved.sort(comparing((Saved file) -> requireNonNull(began.get(file.session)))
                .thenComparing(Saved::session)
                .thenComparing(Saved::serial)
                .thenComparing(file -> !file.delta));
        List<Snapshot> chain = new ArrayList<>();
        Saved last = null;
        Saved stranded = null;
        for (Saved file : saved) {
            BigInteger step = last != null && last.session.equals(file.session)
                    ? file.serial.subtract(last.serial)
                    : BigInteger.TEN;
            if (file.delta
                    ? step.equals(BigInteger.ONE)
                    : step.signum() > 0 || !Objects.equals(file.stamp, requireNonNull(last).stamp)) {
                chain.add(new Snapshot(List.of(new Snapshot.Part(file.file, List.of())), file.stamp, file.delta));
                last = file;
                stranded = null;
            } else if (file.delta && step.signum() > 0 && stranded == null) {
                stranded = file;
            }
        }
        if (stranded != null) {
            throw new Failure(stranded.file + ": this delta has serial " + stranded.serial
                    + ", and no snapshot or delta leads up to it");
        }
        return chain;
    }
}
