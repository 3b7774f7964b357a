package org.rollcall.cli.config;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rollcall.alerts.Ledger;
import org.rollcall.alerts.WatchList;
import org.rollcall.alerts.routes.RouteFile;
import org.rollcall.alerts.routes.RouteTable;
import org.rollcall.alerts.watch.WatchFile;
import org.rollcall.cli.Io;
import org.rollcall.schemas.Failure;
import org.rollcall.schemas.Text;
import org.rollcall.schemas.avro.AlertEvent;
import org.rollcall.schemas.view.CaTree;
import org.rollcall.schemas.view.Scope;
import org.rollcall.schemas.view.Selector;
import org.rollcall.schemas.view.StatusView;
import picocli.CommandLine.Option;

/** What an operator cares about. */
public final class FocusOptions {
    @Option(
            names = "--watch",
            paramLabel = "FILE|PREFIX|AS",
            split = "\\s*,\\s*",
            splitSynopsisLabel = ",",
            description = "Your prefixes and AS numbers, or a file of them.")
    private List<String> watch = new ArrayList<>();

    @Option(
            names = "--only",
            paramLabel = "URI|HOST|KEY",
            split = "\\s*,\\s*",
            splitSynopsisLabel = ",",
            description = "Monitor only these repositories or CAs, with what is above and below them.")
    private List<String> only = new ArrayList<>();

    @Option(
            names = "--routes",
            paramLabel = "FILE",
            description =
                    "A routing table, by which impact is told in routes: an MRT RIB dump, or lines of prefix and origin.")
    private @Nullable Path routes;

    private @Nullable List<String> unmatched;
    private @Nullable List<Selector> watched;
    private @Nullable Set<String> idle;
    private @Nullable Supplier<RouteTable> table;

    public List<Selector> watched(Io io) {
        if (watched == null) {
            watched = watch.stream()
                    .flatMap(entry -> read(entry, io).stream())
                    .distinct()
                    .toList();
            long prefixes = watched.stream()
                    .filter(selector -> selector.prefix() != null)
                    .count();
            if (!watched.isEmpty()) {
                io.note("Watching " + prefixes + (prefixes == 1 ? " prefix" : " prefixes") + " and "
                        + Text.count(watched.size() - prefixes, "AS number") + ".");
            }
        }
        return watched;
    }

    /** These are watched too. */
    public void add(List<Selector> entries) {
        watch = Stream.concat(watch.stream(), entries.stream().map(Selector::toString))
                .toList();
    }

    private static List<Selector> read(String entry, Io io) {
        if (entry.isBlank()) {
            throw new Failure("--watch: an entry is empty; wanted a prefix, an AS number or a file");
        }
        Path file = Typed.path(entry, io.environment());
        if (Files.exists(file) || !WatchFile.looksLikeAnEntry(entry)) {
            return WatchFile.parse(entry, Typed.text(file), io::warn);
        }
        try {
            return WatchFile.parse(entry, entry, io::warn);
        } catch (Failure e) {
            throw new Failure("--watch " + entry + ": not a prefix, an AS number or a file");
        }
    }

    public boolean hasRoutes() {
        return routes != null;
    }

    /** The table as it is at each time of asking. */
    public Supplier<RouteTable> routes(Io io) {
        if (table == null && routes != null) {
            table = new RouteFile(routes, io::warn);
            io.note("Read " + Text.count(table.get().size(), "route") + " from " + routes + ".");
        }
        return requireNonNullElse(table, RouteTable.NEVER);
    }

    /** For a job with an end, whose result must not depend on when the file changes. */
    public Supplier<RouteTable> fixedRoutes(Io io) {
        RouteTable now = routes(io).get();
        return () -> now;
    }

    /** Notes which entries of the watch list have matched by now. */
    public void noticeWatched(CaTree tree) {
        if (watched != null && (idle == null || !idle.isEmpty())) {
            Set<String> left = new WatchList(watched).unmatched(tree);
            left.retainAll(requireNonNullElse(idle, left));
            idle = left;
        }
    }

    public void noticeWatched(List<AlertEvent> events) {
        if (idle != null) {
            events.stream()
                    .flatMap(event -> event.getImpact().getWatched().stream())
                    .forEach(idle::remove);
        }
    }

    /** An entry that matches nothing may be mistyped, or may need a ROA. */
    public static void warnOfIdle(Io io, Collection<String> entries) {
        if (!entries.isEmpty()) {
            io.warn("no VRP or ASPA matches the watched "
                    + entries.stream().limit(20).collect(joining(", "))
                    + (entries.size() > 20 ? " and " + (entries.size() - 20) + " more" : ""));
        }
    }

    public Scope scope() {
        return new Scope(List.copyOf(only));
    }

    /** Notes which entries of {@code --only} have matched by now; their CAs may be gone by the end. */
    public void notice(CaTree tree) {
        unmatched = new Scope(requireNonNullElse(unmatched, only)).unmatched(tree);
    }

    /** For the end of a job. */
    public void requireMatched(Io io, CaTree tree) {
        noticeWatched(tree);
        warnOfIdle(io, requireNonNullElse(idle, Set.of()));
        notice(tree);
        if (!requireNonNull(unmatched).isEmpty()) {
            throw new Failure("--only " + String.join(", ", unmatched) + " matches no repository and no CA");
        }
    }

    public Ledger ledger(Io io) {
        return ledger(io, new StatusView());
    }

    public Ledger ledger(Io io, StatusView stored) {
        return new Ledger(stored, new WatchList(watched(io)), scope(), fixedRoutes(io));
    }

    /** All that a ledger's events depend on, as text. */
    public String describe(Io io) {
        return watched(io) + " " + new TreeSet<>(only) + " " + routes(io).get().digest();
    }
}
