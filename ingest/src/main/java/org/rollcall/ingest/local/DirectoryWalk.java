package org.rollcall.ingest.local;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gives a directory's files to a visitor: files before folders, by name. Links are not followed, since one could lead anywhere. */
final class DirectoryWalk {
    /** Past this many entries, a postponed folder is listed again rather than remembered. */
    private static final int REMEMBERED = 200_000;

    private final Members.Visitor visitor;
    private final Queue<Postponed> postponed = new ArrayDeque<>();
    private boolean postponing;
    private long remembered;

    private record Folder(Path directory, List<String> names) {}

    private record Postponed(Folder folder, @Nullable List<Path> entries) {}

    private DirectoryWalk(Members.Visitor visitor) {
        this.visitor = visitor;
        postponing = visitor.wantsParentsFirst();
    }

    static void of(Path directory, Members.Visitor visitor) throws IOException {
        DirectoryWalk walk = new DirectoryWalk(visitor);
        walk.enter(new Folder(directory, List.of()));
        walk.postponing = false;
        for (Postponed next = walk.postponed.poll(); next != null; next = walk.postponed.poll()) {
            walk.visit(next.folder, next.entries == null ? list(next.folder) : next.entries);
        }
    }

    private static List<Path> list(Folder folder) throws IOException {
        List<Path> entries = new ArrayList<>();
        try (DirectoryStream<Path> listing = Files.newDirectoryStream(folder.directory)) {
            listing.forEach(entries::add);
        }
        entries.sort(null);
        return entries;
    }

    private void enter(Folder folder) throws IOException {
        List<Path> entries = list(folder);
        if (postponing && isChildless(entries)) {
            remembered += entries.size();
            postponed.add(new Postponed(folder, remembered <= REMEMBERED ? entries : null));
        } else {
            visit(folder, entries);
        }
    }

    private void visit(Folder folder, List<Path> entries) throws IOException {
        List<String> names = folder.names;
        List<Folder> below = new ArrayList<>(0);
        for (Path entry : entries) {
            BasicFileAttributes attributes =
                    Files.readAttributes(entry, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
            String name = entry.getFileName().toString();
            if (attributes.isRegularFile()) {
                visitor.visit(
                        names,
                        name,
                        attributes.lastModifiedTime().to(TimeUnit.SECONDS),
                        new Members.Content(attributes.size(), () -> Files.newInputStream(entry)));
            } else if (names.size() < Members.MAX_DEPTH
                    && (attributes.isDirectory() || (names.isEmpty() && Files.isDirectory(entry)))) {
                below.add(new Folder(
                        entry, Stream.concat(names.stream(), Stream.of(name)).toList()));
            } else {
                visitor.skipped(
                        String.join("/", names) + (names.isEmpty() ? "" : "/") + name,
                        attributes.isDirectory() ? Skipped.Why.PATH : Skipped.Why.LINK);
            }
        }
        for (Folder next : below) {
            enter(next);
        }
    }

    /** Whether it looks like the publication point of a CA that has certified no other. */
    private static boolean isChildless(List<Path> entries) {
        boolean manifest = false;
        for (Path entry : entries) {
            String name = entry.getFileName().toString();
            if (name.endsWith(".cer")) {
                return false;
            }
            manifest |= name.endsWith(".mft");
        }
        return manifest;
    }
}
