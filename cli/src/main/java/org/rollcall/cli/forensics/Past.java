package org.rollcall.cli.forensics;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.rollcall.cli.Io;
import org.rollcall.cli.config.ClusterOptions;
import org.rollcall.cli.config.TalOptions;
import org.rollcall.cli.pipeline.Lifetime;
import org.rollcall.cli.pipeline.Stored;
import org.rollcall.ingest.LogReader;
import org.rollcall.ingest.local.History;
import org.rollcall.ingest.local.Snapshot;
import org.rollcall.schemas.Cluster;
import org.rollcall.schemas.ObjectLog;
import picocli.CommandLine.Mixin;

/** A history to go through: dated snapshots, or a monitor's own log. */
public final class Past {
    @Mixin
    private TalOptions tals;

    @Mixin
    private ClusterOptions cluster;

    /** Feeds a log, as often as it is asked to. */
    @FunctionalInterface
    public interface Source {
        void feed(ObjectLog log, Predicate<String> points, long to);
    }

    public ClusterOptions cluster() {
        return cluster;
    }

    /** Empty if the history is files; otherwise the cluster whose topic it is. */
    public Optional<Cluster> topic(Io io, Lifetime life, @Nullable Path history) {
        boolean named =
                history != null && !Files.exists(history) && history.toString().matches("[A-Za-z0-9._-]+\\.objects");
        return history != null && !named
                ? Optional.empty()
                : Optional.of(Stored.open(
                        io,
                        life,
                        cluster,
                        history == null ? cluster.prefix() : history.toString().replaceFirst("\\.objects$", "")));
    }

    public Source source(Optional<Cluster> topic, @Nullable Path history, Runnable progress) {
        if (topic.isPresent()) {
            return (log, points, to) -> new LogReader(topic.get(), points).read(log, Instant.EPOCH, to);
        }
        // A bad TAL is refused before any broker starts.
        tals.load();
        List<Snapshot> snapshots = History.find(requireNonNull(history));
        return (log, points, to) -> tals.feedTo(log, progress).feed(snapshots, to);
    }
}
