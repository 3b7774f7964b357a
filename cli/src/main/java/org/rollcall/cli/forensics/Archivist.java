package org.rollcall.cli.forensics;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Function;
import org.rollcall.cli.embedded.DataDirectory;
import org.rollcall.cli.pipeline.Lifetime;
import org.rollcall.cli.pipeline.RocksLibrary;
import org.rollcall.console.Metrics;
import org.rollcall.history.evidence.Evidence;
import org.rollcall.history.evidence.Vault;
import org.rollcall.history.index.Index;
import org.rollcall.history.index.Questions;
import org.rollcall.rpki.judge.Settings;
import org.rollcall.schemas.Cluster;

/** A monitor's index and kept evidence, in its data directory. */
public record Archivist(Index index, Vault vault, Path folder) {
    private static final String PART = "history";

    private static Path folder(Path root, String prefix) {
        return root.resolve(PART).resolve(prefix);
    }

    /** Empty if another process keeps them. */
    public static Optional<Archivist> start(
            Lifetime life, DataDirectory data, Cluster cluster, Settings settings, long evidenceBytes) {
        return data.tryClaim(PART).map(place -> {
            RocksLibrary.load();
            Path folder = folder(data.root(), cluster.topics().prefix());
            Vault vault = new Vault(folder, evidenceBytes);
            return new Archivist(life.add(new Index(cluster, settings, folder, vault)), vault, folder);
        });
    }

    public static Optional<Evidence> kept(Path root, String prefix, String id) {
        return new Vault(folder(root, prefix), 0).get(id);
    }

    /** Asks the index of a monitor that is running now. */
    public static <T> Optional<T> askRunning(Path root, String prefix, Function<Questions, T> question)
            throws IOException {
        if (!Files.isDirectory(folder(root, prefix))) {
            return Optional.empty();
        }
        try (DataDirectory data = new DataDirectory(Optional.of(root))) {
            if (data.tryClaim(PART).isPresent()) {
                return Optional.empty();
            }
        }
        RocksLibrary.load();
        return Questions.lookingOn(folder(root, prefix), question);
    }

    /** Brings the index of a stopped monitor up to its log. Empty if a running one is building it. */
    public static Optional<Index> catchUp(Lifetime life, Path root, Cluster cluster, Settings settings) {
        RocksLibrary.load();
        return life.add(new DataDirectory(Optional.of(root)))
                .tryClaim(PART)
                .map(place -> life.add(Index.forQuestions(
                        cluster, settings, folder(root, cluster.topics().prefix()))))
                .filter(index -> life.until(() -> index.catchUp(Duration.ofMillis(200)), Duration.ofHours(2)));
    }

    public void show(Metrics metrics) {
        metrics.gauge(
                "index.built",
                "1 once the index over the log has caught up with it.",
                () -> index.catchUp(Duration.ZERO) ? 1 : 0);
        metrics.gauge(
                "disk.free.bytes",
                "What is free on the disk of the data directory.",
                () -> folder.toFile().getUsableSpace());
        metrics.gauge("evidence.bytes", "What the kept evidence takes on disk.", vault::bytes);
        metrics.gauge("evidence.waiting", "Events whose evidence is still to be kept.", index::unkept);
        metrics.counter(
                "evidence.dropped", "Alerts whose evidence was dropped to stay under the cap.", vault, Vault::dropped);
    }
}
