package org.rollcall.cli.bench;

import static org.rollcall.cli.bench.Benchmark.say;

import com.github.luben.zstd.ZstdOutputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.rollcall.cli.lab.Stage;
import org.rollcall.cli.support.Child;
import org.rollcall.ingest.local.Stamp;
import org.rollcall.issuer.lab.Churn;
import org.rollcall.issuer.lab.Lab;
import org.rollcall.rpki.Hash;
import org.rollcall.rpki.Uris;
import org.rollcall.testkit.Output;

/** Replays of a tree of global size, from the forms in which archives hold one. */
record Recorded(Stage stage, Path directory) {
    private static final int NODES = 18;
    private static final int RUNS = Integer.getInteger("bench.ccrs", 2200);

    private List<String> rollcall(String heap, Object... arguments) {
        return Output.words(
                "env",
                "ROLLCALL_JAVA_OPTS=-Xmx" + heap,
                Benchmark.ROLLCALL,
                arguments,
                "--tal",
                directory.resolve("live.tal"));
    }

    private Lab lab() {
        return stage.tree().lab();
    }

    private Path prepare(String name) throws IOException {
        Child.run(Benchmark.LOGS, "rm", "-rf", directory.resolve(name));
        Files.write(
                Files.createDirectories(directory).resolve("live.tal"),
                stage.tal().encode());
        Files.write(
                directory.resolve("live.cer"), lab().get(lab().anchor().signer().certificateUri()));
        return Files.createDirectories(directory.resolve(name));
    }

    private static void rrdp(Path file, String kind, int serial, Stream<String> elements) throws IOException {
        try (Writer out = Files.newBufferedWriter(file)) {
            out.write("<" + kind + " xmlns=\"http://www.ripe.net/rpki/rrdp\" version=\"1\" session_id=\""
                    + new UUID(1, 1) + "\" serial=\"" + serial + "\">\n");
            for (String element : (Iterable<String>) elements::iterator) {
                out.write(element);
            }
            out.write("</" + kind + ">\n");
        }
    }

    private String publish(String uri, byte[] replaced) {
        return "<publish uri=\"" + uri + "\"" + (replaced == null ? "" : " hash=\"" + Hash.of(replaced) + "\"") + ">"
                + Base64.getEncoder().encodeToString(lab().get(uri)) + "</publish>\n";
    }

    private Path snapshot(Path folder) throws IOException {
        rrdp(
                folder.resolve("snapshot.xml"),
                "snapshot",
                1,
                lab().files().keySet().stream().map(uri -> publish(uri, null)));
        return folder.resolve("snapshot.xml");
    }

    /** All repositories are in one RRDP session. */
    void day() throws IOException {
        Path folder = prepare("day");
        Path first = snapshot(folder);
        Map<String, byte[]> known = new HashMap<>(lab().files());
        Churn churn = new Churn(stage.tree());
        Set<String> touched = new HashSet<>(lab().takeTouched());
        long objects = 0;
        long bytes = 0;
        for (int delta = 0; delta < Churn.DELTAS; delta++) {
            churn.publish(
                    Churn.MANIFESTS * (delta + 1) / Churn.DELTAS - Churn.MANIFESTS * delta / Churn.DELTAS, Set.of());
            SortedSet<String> uris = lab().takeTouched();
            rrdp(
                    folder.resolve(delta + "-delta.xml"),
                    "delta",
                    delta + 2,
                    uris.stream().map(uri -> publish(uri, known.put(uri, lab().get(uri)))));
            touched.addAll(uris);
            objects += uris.size();
            bytes += uris.stream().mapToLong(uri -> lab().get(uri).length).sum();
        }
        touched.forEach(uri -> lab().put(uri, lab().get(uri).clone()));
        stage.together(() -> {});
        Cost alone = Cost.of(Benchmark.LOGS, rollcall("4g", "replay", first));
        Cost all = Cost.of(Benchmark.LOGS, rollcall("4g", "replay", folder));
        say(
                "replay of a snapshot alone: %s%n  with a day of %,d objects, %,d MB, in %,d deltas: %s, so %.1f s more",
                alone, objects, bytes / 1_000_000, Churn.DELTAS, all, all.wall() - alone.wall());
    }

    /** Every node has the whole tree, and all their runs agree. */
    void spool() throws IOException {
        Path folder = prepare("spool");
        Path ccr = directory.resolve("tree.ccr");
        say(
                "check of an RRDP snapshot: %s",
                Cost.of(Benchmark.LOGS, rollcall("4g", "check", snapshot(directory), "--ccr", ccr)));
        long now = lab().now();
        String day = Stamp.name(now).substring(0, 8);
        try (TarArchiveOutputStream tar = tar(folder.resolve(day + "-initstate.tar.zst"))) {
            for (Map.Entry<String, byte[]> file : lab().files().entrySet()) {
                for (int node = 0; node < NODES; node++) {
                    add(tar, "n" + node + "/" + file.getKey().substring(Uris.RSYNC.length()), file.getValue());
                }
            }
            say(
                    "RPKISPOOL: %,d members of %,d MB at the start",
                    lab().files().size() * NODES, tar.getBytesWritten() / 1_000_000);
        }
        byte[] run = Files.readAllBytes(ccr);
        try (TarArchiveOutputStream tar = tar(folder.resolve(day + "-rpkispool.tar.zst"))) {
            // A real day has objects too. CCRs alone would pack so well that the archive is refused.
            for (byte[] object : lab().files().values().stream().limit(300_000).toList()) {
                add(tar, "static/" + Hash.of(object), object);
            }
            for (int i = 0; i < RUNS; i++) {
                add(tar, Stamp.name(now + i) + "-n" + i % NODES + ".ccr", run);
            }
        }
        say(
                "  with %d CCRs of %d MB, in a heap of 2 GB: %s",
                RUNS,
                run.length / 1_000_000,
                Cost.of(Benchmark.LOGS, rollcall("2g", "replay", folder, "--vantage", "n0")));
    }

    private static TarArchiveOutputStream tar(Path file) throws IOException {
        TarArchiveOutputStream tar = new TarArchiveOutputStream(
                new BufferedOutputStream(new ZstdOutputStream(Files.newOutputStream(file), 1).setLong(27), 1 << 20));
        tar.setLongFileMode(TarArchiveOutputStream.LONGFILE_POSIX);
        return tar;
    }

    private static void add(TarArchiveOutputStream tar, String name, byte[] content) throws IOException {
        TarArchiveEntry entry = new TarArchiveEntry(name);
        entry.setSize(content.length);
        entry.setModTime(0);
        tar.putArchiveEntry(entry);
        tar.write(content);
        tar.closeArchiveEntry();
    }
}
