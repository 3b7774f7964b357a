package org.rollcall.cli.command;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.rollcall.cli.Io;
import org.rollcall.cli.Job;
import org.rollcall.cli.config.ClusterOptions;
import org.rollcall.cli.config.FocusOptions;
import org.rollcall.cli.config.HttpOptions;
import org.rollcall.cli.config.JudgeOptions;
import org.rollcall.cli.config.Reloadable;
import org.rollcall.cli.config.Typed;
import org.rollcall.cli.embedded.DataDirectory;
import org.rollcall.cli.embedded.Embedded;
import org.rollcall.cli.forensics.LiveForensics;
import org.rollcall.cli.forensics.Past;
import org.rollcall.cli.output.Exports;
import org.rollcall.cli.output.Printer;
import org.rollcall.cli.output.ProgressBar;
import org.rollcall.cli.pipeline.Lifetime;
import org.rollcall.cli.pipeline.Services;
import org.rollcall.console.Monitor;
import org.rollcall.history.replay.Bookmark;
import org.rollcall.history.replay.LocalJudge;
import org.rollcall.history.replay.ReadAhead;
import org.rollcall.ingest.KafkaLog;
import org.rollcall.ingest.local.Stamp;
import org.rollcall.schemas.Cluster;
import org.rollcall.schemas.Failure;
import org.rollcall.schemas.Text;
import org.rollcall.schemas.TopicReader;
import org.rollcall.schemas.TopicSetup;
import org.rollcall.schemas.avro.AlertEvent;
import org.rollcall.schemas.avro.FetchEnd;
import org.rollcall.schemas.avro.FetchKind;
import org.rollcall.schemas.view.Alerts;
import org.rollcall.schemas.view.CaTree;
import org.rollcall.schemas.view.StatusView;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "replay", description = "Judge dated snapshots in order, each at its own time, and print the events.")
public final class ReplayCommand implements Job {
    private final Io io;
    private final Map<String, AlertEvent> openBefore = new LinkedHashMap<>();
    private int steps;

    @Parameters(
            paramLabel = "HISTORY",
            arity = "0..*",
            description =
                    "Dated directories or archives, saved RRDP files, RPKISPOOL archives, or rpki.objects, a monitor's log (the default).")
    private List<Path> history = new ArrayList<>();

    @Option(
            names = "--serve",
            description = "Replay on the streams engine, and then show the result in the console until stopped.")
    private boolean serve;

    @Mixin
    private HttpOptions http;

    @Option(
            names = "--engine",
            paramLabel = "local|streams",
            description = "local (the default) needs no broker; streams runs the topology, under topics of its own.")
    private Engine engine = Engine.LOCAL;

    @Option(
            names = "--from",
            paramLabel = "TIME",
            description = "Print from this time on, starting with what is open then.")
    private Instant from = Instant.EPOCH;

    @Option(
            names = "--to",
            paramLabel = "TIME",
            converter = Typed.Until.class,
            description = "Stop after this time, or this whole day.")
    private Instant to = Instant.MAX;

    @Option(names = "--vrps-dir", paramLabel = "DIR", description = "Write each snapshot's usable VRPs there.")
    private @Nullable Path vrpsDirectory;

    @Option(
            names = "--resume",
            paramLabel = "FILE",
            description =
                    "Save the place there, and if it is saved already, go on from it with the events that follow.")
    private @Nullable Path bookmark;

    @Mixin
    private JudgeOptions judging;

    @Mixin
    private FocusOptions focus;

    @Mixin
    private Printer printer;

    @Mixin
    private Past past;

    enum Engine {
        LOCAL,
        STREAMS
    }

    public ReplayCommand(Io io) {
        this.io = io;
        printer = new Printer(io);
    }

    @Override
    public int run() throws IOException {
        if (from.isAfter(to)) {
            throw new Failure("--from is after --to");
        }
        if (vrpsDirectory != null) {
            Files.createDirectories(vrpsDirectory);
        }
        if (bookmark != null
                && (serve || engine == Engine.STREAMS || past.prefix(history).isPresent())) {
            throw new Failure("--resume is for a history of files on the local engine");
        }
        Exports.requireWritable(bookmark);
        past.follow(history, judging, focus::add);
        try (Lifetime life = new Lifetime(io);
                ProgressBar progress = new ProgressBar(io, "Replaying", 0)) {
            Past.Source source = past.source(past.topic(io, life, history), history, progress);
            if (engine == Engine.STREAMS || serve) {
                return onStreams(life, source, progress);
            }
            if (bookmark != null) {
                return resume(life, source, progress, bookmark);
            }
            LocalJudge judge = judge(new StatusView(), progress);
            try (ReadAhead ahead = new ReadAhead(judge)) {
                // A monitor's log repeats every file at each baseline, and only in its turn is a file known to need no
                // parsing.
                source.feed(
                        life.stoppable(past.prefix(history).isPresent() ? judge : ahead),
                        point -> true,
                        to.getEpochSecond());
            }
            progress.close();
            return finish(judge.view());
        }
    }

    private LocalJudge judge(StatusView stored, ProgressBar progress) {
        return new LocalJudge(judging.settings(), focus.ledger(io, stored), step -> {
            progress.reach(step.end().getTime());
            progress.aside(() -> show(step.end().getEnd(), step.end().getTime(), step.events(), stored.tree()));
        });
    }

    private int resume(Lifetime life, Past.Source source, ProgressBar progress, Path file) {
        Bookmark place = new Bookmark(
                file,
                judging.settings() + past.describe() + focus.describe(io),
                source::snapshotsUpTo,
                stored -> judge(stored, progress));
        // From here on a signal asks for a stop, and no longer ends the process.
        life.add(progress);
        ResumedReplay replay = new ResumedReplay(io, file, place, to.getEpochSecond());
        if (replay.announce()) {
            focus.noticeWatched(place.judge().view().tree());
            steps++;
        }
        replay.feed(life, source);
        progress.close();
        return finish(place.judge().view());
    }

    /** Its own topics, application id and no sinks: it touches no live state and pages nobody. */
    private int onStreams(Lifetime life, Past.Source source, ProgressBar progress) {
        Reloadable settings =
                Reloadable.of(Optional.empty(), focus.scope()).alsoWatching(focus.watched(io), focus.fixedRoutes(io));
        Optional<HttpOptions.Listener> listener = serve ? http.listener(io, true) : Optional.empty();
        DataDirectory data = life.add(new DataDirectory(Optional.empty()));
        ClusterOptions kafka = past.cluster();
        Cluster cluster = kafka.connect(
                io,
                kafka.external()
                        .orElseGet(() ->
                                life.add(new Embedded(data.claim("kafka"))).endpoints()),
                "replay-" + Text.idOf(UUID.randomUUID()),
                true);
        if (kafka.external().isPresent()) {
            life.add(() -> TopicSetup.delete(cluster));
        }
        Services services = new Services(io, life, cluster);
        services.validator(judging.settings(), data.claim("validator"), true);
        services.alerts(settings, data.claim("alerts"));
        Monitor monitor = services.monitor(focus.scope());
        Optional<LiveForensics> forensics = listener.map(any -> services.forensics(data, judging.settings(), 0));
        TopicReader<AlertEvent> alerts =
                life.add(new TopicReader<>(cluster, cluster.topics().alerts()));
        source.feed(
                services.stepwise(life.add(new KafkaLog(cluster, "replay")), end -> {
                    List<AlertEvent> events = new ArrayList<>();
                    alerts.drainSettled((id, event) -> events.add(requireNonNull(event)));
                    progress.reach(end.getObserved());
                    progress.aside(() -> monitor.look(now -> show(end, now.time(), events, now.tree())));
                }),
                point -> true,
                to.getEpochSecond());
        progress.close();
        int status = monitor.read(now -> finish(now.view()));
        io.out().flush();
        return listener.map(where -> life.serve(() -> services.listen(where, forensics)))
                .orElse(status);
    }

    /** What came before {@code --from} is judged all the same: a rollback shows only against it. */
    private void show(FetchEnd end, long time, List<AlertEvent> events, CaTree tree) {
        if (steps == 0) {
            focus.noticeWatched(tree);
        }
        focus.noticeWatched(events);
        if (steps++ == 0 || !events.isEmpty()) {
            focus.notice(tree);
        }
        if (time < from.getEpochSecond()) {
            events.forEach(event ->
                    openBefore.compute(event.getId(), (id, earlier) -> Alerts.isResolved(event) ? null : event));
            return;
        }
        showOpenBefore();
        printer.events(events, true);
        if (vrpsDirectory != null && (end.getKind() != FetchKind.TICK || !events.isEmpty())) {
            Exports.vrps(tree, vrpsDirectory.resolve(Stamp.name(time) + ".csv"));
        }
    }

    private void showOpenBefore() {
        printer.events(
                openBefore.values().stream()
                        .map(event -> AlertEvent.newBuilder(event)
                                .setState(Alerts.OPEN)
                                .build())
                        .toList(),
                true);
        openBefore.clear();
    }

    private int finish(StatusView view) {
        if (steps == 0) {
            throw new Failure((history.isEmpty() ? "the log" : history.get(0)) + ": holds nothing to replay"
                    + (to.equals(Instant.MAX) ? "" : " up to " + to));
        }
        showOpenBefore();
        focus.requireMatched(io, view.tree());
        return printer.summary(view, OptionalLong.empty());
    }
}
