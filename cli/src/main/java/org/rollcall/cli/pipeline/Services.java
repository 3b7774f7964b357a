package org.rollcall.cli.pipeline;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rollcall.alerts.AlertsService;
import org.rollcall.alerts.WatchList;
import org.rollcall.alerts.delivery.Delivery;
import org.rollcall.alerts.routes.RouteTable;
import org.rollcall.cli.Io;
import org.rollcall.cli.config.FocusOptions;
import org.rollcall.cli.config.HttpOptions;
import org.rollcall.cli.config.Reloadable;
import org.rollcall.cli.embedded.DataDirectory;
import org.rollcall.cli.embedded.Workplace;
import org.rollcall.cli.forensics.Archivist;
import org.rollcall.cli.forensics.LiveForensics;
import org.rollcall.console.Metrics;
import org.rollcall.console.Monitor;
import org.rollcall.console.WebServer;
import org.rollcall.ingest.KafkaLog;
import org.rollcall.ingest.live.IngestOptions;
import org.rollcall.ingest.live.IngestService;
import org.rollcall.rpki.judge.Settings;
import org.rollcall.schemas.Cluster;
import org.rollcall.schemas.Failure;
import org.rollcall.schemas.ObjectLog;
import org.rollcall.schemas.TopicReader;
import org.rollcall.schemas.TopicSetup;
import org.rollcall.schemas.avro.AlertEvent;
import org.rollcall.schemas.avro.FetchEnd;
import org.rollcall.schemas.view.Scope;
import org.rollcall.schemas.view.Selector;
import org.rollcall.validator.ValidatorService;
import org.rollcall.validator.ValidatorTopology;

/** Starts services on one cluster, replaces those whose settings change, and gathers their readiness and metrics. */
public final class Services {
    private final Io io;
    private final Lifetime life;
    private final Cluster cluster;
    private final List<BooleanSupplier> readiness = new CopyOnWriteArrayList<>();
    private final Sinks sinks;
    private final Slot<IngestService> ingest;
    private final Slot<AlertsService> alerts;
    private final LiveScope scope = new LiveScope();
    private final Map<String, CompletableFuture<Boolean>> awaited = new ConcurrentHashMap<>();
    private @Nullable Monitor monitor;
    private @Nullable Alerting alerting;
    private final Watched shown = new Watched();

    /** All that the alerts service goes by. */
    private record Alerting(List<Selector> watched, Scope scope, Duration silentAfter, Supplier<RouteTable> routes) {}

    public Services(Io io, Lifetime life, Cluster cluster) {
        this.io = io;
        this.life = life;
        this.cluster = cluster;
        sinks = new Sinks(life, cluster);
        ingest = new Slot<>(life);
        alerts = new Slot<>(life);
    }

    public Cluster cluster() {
        return cluster;
    }

    /** Starts ingest, in place of any that is running. */
    public void ingest(IngestOptions options) {
        RocksLibrary.load();
        if (ingest.service().isEmpty()) {
            life.add(ingest);
            readiness.add(() -> ingest.service().filter(IngestService::isReady).isPresent());
        }
        ingest.fill(onFailure -> new IngestService(cluster, options, onFailure));
    }

    public IngestService fetcher() {
        return ingest.service().orElseThrow();
    }

    /** @param brief for a job that ends soon */
    public void validator(Settings settings, Workplace place, boolean brief) {
        TopicSetup.changelogs(cluster, ValidatorTopology.STORES, io::warn);
        RocksLibrary.load();
        ValidatorService.Options options = new ValidatorService.Options(
                place.directory().resolve("stores"),
                Runtime.getRuntime().availableProcessors(),
                place.instance(),
                brief);
        readiness.add(life.add(new ValidatorService(cluster, settings, options, life::fail))::isReady);
    }

    /** Starts the sinks and the alerts service. Called again, it restarts only those whose settings differ. */
    public void alerts(Reloadable settings, Workplace place) {
        List<Reloadable.Sink> wanted = settings.sinks();
        if (alerting == null) {
            life.add(sinks);
            life.add(alerts);
            readiness.add(() -> alerts.service().filter(AlertsService::isReady).isPresent());
        }
        sinks.keep(wanted, place.instance());
        // A new sink starts at the topic's end, so that must be fixed before there are events.
        life.until(() -> sinks.running().stream().allMatch(Delivery::hasJoined), Duration.ofSeconds(30));
        // A sink's own prefixes are watched too, or its route could never match.
        Alerting next = new Alerting(
                Stream.concat(
                                settings.watched().stream(),
                                wanted.stream().flatMap(sink -> sink.destination().route().resources().stream()))
                        .toList(),
                settings.scope(),
                settings.silentAfter(),
                settings.routes());
        if (!next.equals(alerting)) {
            AlertsService.Options options = new AlertsService.Options(
                    new WatchList(next.watched), next.scope, next.silentAfter, place.instance(), next.routes);
            shown.set(next.watched, next.routes);
            alerts.fill(onFailure -> new AlertsService(cluster, options, onFailure));
            alerting = next;
        }
    }

    /** For a console on its own; beside the alerts service, it shows what that goes by. */
    public void show(Reloadable settings) {
        shown.set(settings.watched(), settings.routes());
    }

    /** Once the whole tree has been fetched, names the watched entries that match nothing in it. */
    public void warnOfIdleEntries() {
        Monitor watching = requireNonNull(monitor);
        AtomicReference<List<Selector>> checked = new AtomicReference<>(List.of());
        watching.onStep(step -> {
            List<Selector> entries = shown.entries();
            if (!entries.equals(checked.get()) && watching.isCaughtUp()) {
                checked.set(entries);
                FocusOptions.warnOfIdle(io, watching.read(now -> new WatchList(entries).unmatched(now.tree())));
            }
        });
    }

    /** The monitor follows at once, since the console must stay up. */
    public void rescope(Scope only) {
        scope.set(only);
    }

    public Monitor monitor(Scope only) {
        rescope(only);
        Monitor started = life.add(new Monitor(cluster, new Scope(scope), shown, life::fail));
        started.onStep(step ->
                Optional.ofNullable(awaited.remove(step.getFetch())).ifPresent(waiting -> waiting.complete(true)));
        readiness.add(started::isLoaded);
        monitor = started;
        return started;
    }

    /** Ends a fetch, and returns once its alerts are on the topic and in the monitor. */
    public void settle(ObjectLog log, FetchEnd end) {
        CompletableFuture<Boolean> settled = new CompletableFuture<>();
        awaited.put(end.getFetch(), settled);
        life.until(requireNonNull(monitor)::isLoaded, Duration.ofDays(1));
        log.end(end);
        life.await(settled);
    }

    /** A log whose every fetch is settled before the next. */
    public ObjectLog stepwise(KafkaLog log, Consumer<FetchEnd> afterEach) {
        return life.stoppable(log::append, end -> {
            settle(log, end);
            afterEach.accept(end);
        });
    }

    /** Gives the sinks a while to take what is on the topic; the rest waits there for the next run. */
    public void awaitDeliveries() {
        List<Delivery> deliveries = sinks.running();
        if (deliveries.isEmpty()) {
            return;
        }
        try (TopicReader<AlertEvent> events =
                new TopicReader<>(cluster, cluster.topics().alerts())) {
            long end = events.end().values().iterator().next();
            life.until(
                    () -> deliveries.stream().allMatch(delivery -> delivery.hasReached(end)), Duration.ofSeconds(30));
            deliveries.stream()
                    .filter(delivery -> !delivery.hasReached(end))
                    .forEach(delivery -> io.warn("sink " + delivery.name() + " has not taken everything"));
        }
    }

    /** Starts the index, for the monitor that has been started. */
    public LiveForensics forensics(DataDirectory data, Settings settings, long evidenceBytes) {
        Archivist archivist = Archivist.start(life, data, cluster, settings, evidenceBytes)
                .orElseThrow(
                        () -> new Failure(
                                data.root()
                                        + ": its history is in use by another Rollcall process; stop that one, or give another --data-dir"));
        return new LiveForensics(requireNonNull(monitor), settings, archivist);
    }

    public void listen(HttpOptions.Listener listener, Optional<LiveForensics> forensics) {
        Metrics metrics = new Metrics();
        Optional.ofNullable(monitor).ifPresent(metrics::watch);
        sinks.show(metrics);
        forensics.ifPresent(tools -> tools.archivist().show(metrics));
        BooleanSupplier ready = () -> readiness.stream().allMatch(BooleanSupplier::getAsBoolean);
        metrics.gauge("ready", "1 if every service in this process is at work.", () -> ready.getAsBoolean() ? 1 : 0);
        WebServer server = life.add(new WebServer(
                listener.address(),
                listener.token(),
                metrics,
                ready,
                forensics.map(tools -> new WebServer.Console(requireNonNull(monitor), tools))));
        io.note((forensics.isPresent() ? "Console:         " : "Health, metrics: ") + server.url());
    }
}
