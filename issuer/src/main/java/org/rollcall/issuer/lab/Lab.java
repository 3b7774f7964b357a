package org.rollcall.issuer.lab;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collections;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.rollcall.issuer.TypedResources;
import org.rollcall.rpki.Tal;
import org.rollcall.rpki.Uris;
import org.rollcall.rpki.resource.Resources;

/** A generated RPKI: a trust anchor, and the files that its repositories serve, by rsync URI. */
public final class Lab {
    private static final Resources EVERYTHING = TypedResources.parse("0.0.0.0/0, ::/0, AS1-AS4294967295");

    private final NavigableMap<String, byte[]> files = new ConcurrentSkipListMap<>();
    private final Set<String> touched = ConcurrentHashMap.newKeySet();
    private final LongSupplier clock;
    private final Duration lifetime;
    private final LabCa anchor;

    /**
     * @param clock seconds since 1970
     * @param lifetime of each manifest and CRL
     */
    public Lab(Site site, LongSupplier clock, Duration lifetime) {
        this.clock = clock;
        this.lifetime = lifetime;
        this.anchor = new LabCa(this, null, "ta", site, site.module() + "ta/", EVERYTHING);
        anchor.certify();
    }

    public long now() {
        return clock.getAsLong();
    }

    public Duration lifetime() {
        return lifetime;
    }

    public LabCa anchor() {
        return anchor;
    }

    /** @param httpsUris where else the trust anchor's certificate is served; these are tried first */
    public Tal tal(String name, String... httpsUris) {
        return new Tal(
                name,
                Stream.concat(Stream.of(httpsUris), Stream.of(anchor.signer().certificateUri()))
                        .toList(),
                Base64.getEncoder()
                        .encodeToString(anchor.signer().key().getPublic().getEncoded()));
    }

    public NavigableMap<String, byte[]> files() {
        return Collections.unmodifiableNavigableMap(files);
    }

    public byte[] get(String uri) {
        return requireNonNull(files.get(uri), uri);
    }

    public void put(String uri, byte[] content) {
        if (files.put(uri, content) != content) {
            touched.add(uri);
        }
    }

    public void remove(String uri) {
        files.remove(uri);
        touched.add(uri);
    }

    /** The URIs put or removed since the last call. */
    public SortedSet<String> takeTouched() {
        SortedSet<String> uris = new TreeSet<>(touched);
        touched.removeAll(uris);
        return uris;
    }

    /** Makes the directory hold exactly these files, as {@code <host>/<module>/<path>}. */
    public void write(Path directory) throws IOException {
        write(files, directory);
    }

    public static void write(Map<String, byte[]> files, Path directory) throws IOException {
        Files.createDirectories(directory);
        try (Stream<Path> old = Files.walk(directory)) {
            for (Path file : old.filter(Files::isRegularFile).toList()) {
                if (!files.containsKey(Uris.RSYNC + directory.relativize(file))) {
                    Files.delete(file);
                }
            }
        }
        Path made = directory;
        for (Map.Entry<String, byte[]> file : files.entrySet()) {
            Path path = directory.resolve(file.getKey().substring(Uris.RSYNC.length()));
            if (!made.equals(path.getParent())) {
                made = Files.createDirectories(requireNonNull(path.getParent()));
            }
            if (!Files.exists(path) || !Arrays.equals(Files.readAllBytes(path), file.getValue())) {
                Files.write(path, file.getValue());
            }
        }
    }
}
