package org.rollcall.ingest.local;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.rollcall.ingest.Names;
import org.rollcall.schemas.Failure;

/** Sorts the members of one directory or archive: repository files, trust anchors' certificates, RRDP files, and the rest. */
final class TreeReader implements Members.Visitor, AutoCloseable {
    private static final Pattern OBJECT = Pattern.compile(".*\\.(mft|crl|roa|asa|gbr|tak|spl)");
    private static final Pattern RRDP_NAME = Pattern.compile("(?i).*(snapshot|delta|notif).*");

    final SavedRrdp rrdp = new SavedRrdp();
    /** The archives in a directory. */
    final List<Path> archives = new ArrayList<>();

    private final Snapshot.Part part;
    private final Layout layout;
    private final Reading reading;
    private final Map<String, List<String>> manifestsUnder = new HashMap<>();
    private final List<Path> spooled = new ArrayList<>();
    private List<String> folders = List.of();
    private Layout.Place place = Layout.Place.NOWHERE;

    TreeReader(Snapshot.Part part, Layout layout, Reading reading) {
        this.part = part;
        this.layout = layout;
        this.reading = reading;
    }

    @Override
    public void visit(List<String> path, String name, long modified, Members.Content content) throws IOException {
        reading.sawMembers = true;
        if (!path.equals(folders)) {
            // A directory's files mostly come together, so the judge can start on them now.
            reading.flush();
            folders = path;
            place = layout.place(path);
        }
        boolean xml = name.contains(".xml") && History.XML.matcher(name).matches();
        // RRDP files are often kept under their server's name. In a tree, though, such a file is the repository's own.
        if (place.directory().isEmpty() || (xml && !layout.knowsItsHosts())) {
            outside(name, content);
            return;
        }
        String uri = Names.fileUri(place.directory() + name).orElse("");
        if (uri.isEmpty()) {
            skipped(shown(name), Skipped.Why.NO_HOST);
            return;
        }
        if (name.endsWith(".mft")
                && place.copy() == Layout.Copy.PLAIN
                && !place.above().contains("unvalidated")) {
            requireOnce(uri);
        }
        reading.date(modified);
        reading.copies.offer(uri, place.copy(), content);
    }

    /** The judge verifies a file as it parses it, if it has met the issuer's key by then. */
    @Override
    public boolean wantsParentsFirst() {
        return true;
    }

    /** Several snapshots read as one would give alerts that none of them has. */
    private void requireOnce(String manifest) throws IOException {
        List<String> other = manifestsUnder.put(manifest, place.above());
        if (other != null && !other.equals(place.above())) {
            throw new IOException("holds several snapshots, as in " + String.join("/", other) + "/ and "
                    + String.join("/", place.above()) + "/; name one of them, or use 'rollcall replay'");
        }
    }

    private String shown(String name) {
        return folders.isEmpty() ? name : String.join("/", folders) + "/" + name;
    }

    private void outside(String name, Members.Content content) throws IOException {
        boolean aside = place.copy() == Layout.Copy.ASIDE;
        if (Anchors.isNamedLikeOne(name)) {
            reading.anchors.consider("", content.read());
            if (aside && folders.size() > 1 && folders.get(folders.size() - 2).equals("ta")) {
                reading.copies.noteCache();
            }
        } else if (name.equals(LocalFeed.OMITTED)) {
            reading.omitted(content.read());
        } else if (name.equals(SplitNote.FILE_NAME) && folders.isEmpty()) {
            reading.splits.add(SplitNote.read(content.read()));
        } else if (History.XML.matcher(name).matches() && !aside) {
            saved(name, content);
        } else if (History.ARCHIVE.matcher(name).matches() && Files.isDirectory(part.file())) {
            archives.add(part.file().resolve(shown(name)));
        } else if (History.ARCHIVE.matcher(name).matches()) {
            skipped(shown(name), Skipped.Why.NESTED);
        } else if (!aside && OBJECT.matcher(name).matches()) {
            skipped(shown(name), Skipped.Why.NO_HOST);
        }
    }

    /** Their order is known only once all have been seen, so those in an archive are put aside. */
    private void saved(String name, Members.Content content) throws IOException {
        Path file = Files.isDirectory(part.file()) ? part.file().resolve(shown(name)) : spool(content);
        try {
            rrdp.add(
                    file,
                    part.file() + "/" + shown(name),
                    Stamp.near("/" + shown(name)).orElse(null));
        } catch (IOException e) {
            if (RRDP_NAME.matcher(name).matches()) {
                throw new IOException(shown(name) + ": " + Failure.describe(e));
            }
            skipped(shown(name), Skipped.Why.NO_HOST);
        }
    }

    private Path spool(Members.Content content) throws IOException {
        Path file = Files.createTempFile("rollcall-", ".xml");
        spooled.add(file);
        try (InputStream in = content.opener().open();
                OutputStream out = Files.newOutputStream(file)) {
            in.transferTo(out);
        }
        return file;
    }

    @Override
    public void skipped(String path, Skipped.Why why) {
        reading.skipped.add(path, why);
    }

    @Override
    public void close() throws IOException {
        for (Path file : spooled) {
            Files.deleteIfExists(file);
        }
    }
}
