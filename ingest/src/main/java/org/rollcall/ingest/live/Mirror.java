package org.rollcall.ingest.live;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.rollcall.ingest.Names;
import org.rollcall.ingest.rrdp.RrdpReader;
import org.rollcall.rpki.Hash;
import org.rollcall.rpki.Uris;
import org.rollcall.schemas.Text;

/** A local copy of a repository's rsync modules. */
final class Mirror {
    private static final int MAX_MODULES = 16;
    private static final int MAX_DEPTH = 64;

    private final Tools tools;
    private final Path folder;

    /** @param signature changes whenever rsync adds, replaces or removes one of the files */
    record Listing(SortedMap<String, Path> files, long signature) {
        static final Listing EMPTY = new Listing(new TreeMap<>(), 0);
    }

    Mirror(Tools tools, String repository) {
        this.tools = tools;
        this.folder = tools.folder(repository).resolve("rsync");
    }

    private static List<String> modules(Set<String> points) {
        return points.stream()
                .map(Uris::module)
                .distinct()
                .sorted()
                .limit(MAX_MODULES)
                .toList();
    }

    /** Returns whether anything changed. */
    boolean refresh(Set<String> points, Instant deadline) throws IOException {
        boolean changed = false;
        for (String module : modules(points)) {
            changed |= tools.rsync().copy(module, folder.resolve(Text.idOf(module)), deadline);
        }
        return changed;
    }

    /** By publication point. */
    Map<String, Listing> list(Set<String> points) throws IOException {
        Map<String, Listing> listings = new HashMap<>();
        long[] total = new long[2];
        for (String module : modules(points)) {
            Path root = folder.resolve(Text.idOf(module));
            Files.walkFileTree(root, Set.of(), MAX_DEPTH, new SimpleFileVisitor<>() {
                @Override
                public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
                    Names.fileUri(module + root.relativize(file))
                            .filter(uri -> attributes.isRegularFile())
                            .ifPresent(uri -> {
                                Listing listing =
                                        listings.getOrDefault(Uris.directory(uri), new Listing(new TreeMap<>(), 1));
                                listing.files.put(Uris.fileName(uri), file);
                                long mark = Hash.of((uri
                                                        + attributes.size()
                                                        + attributes.lastModifiedTime()
                                                        + attributes.fileKey())
                                                .getBytes(UTF_8))
                                        .a();
                                listings.put(Uris.directory(uri), new Listing(listing.files, listing.signature + mark));
                            });
                    total[0] += attributes.size();
                    return ++total[1] > RrdpReader.MAX_OBJECTS ? FileVisitResult.TERMINATE : FileVisitResult.CONTINUE;
                }
            });
        }
        if (total[0] > tools.options().maxBytes() || total[1] > RrdpReader.MAX_OBJECTS) {
            discard();
            throw new IOException("it is larger than " + tools.options().maxBytes() + " bytes or "
                    + RrdpReader.MAX_OBJECTS + " files");
        }
        return listings;
    }

    void discard() {
        Tools.delete(folder);
    }
}
