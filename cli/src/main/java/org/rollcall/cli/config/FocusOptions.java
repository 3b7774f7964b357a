package org.rollcall.cli.config;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rollcall.alerts.Ledger;
import org.rollcall.alerts.WatchList;
import org.rollcall.cli.Io;
import org.rollcall.schemas.Failure;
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
            description = "Your prefixes and AS numbers, or a text or CSV file of them.")
    private List<String> watch = new ArrayList<>();

    @Option(
            names = "--only",
            paramLabel = "URI|HOST|KEY",
            split = "\\s*,\\s*",
            splitSynopsisLabel = ",",
            description = "Monitor only these repositories or CAs, with what is above and below them.")
    private List<String> only = new ArrayList<>();

    private @Nullable List<String> unmatched;

    public List<Selector> watched(Io io) {
        return watch.stream()
                .flatMap(entry -> {
                    Path file = Typed.path(entry, io.environment());
                    return (Selector.parse(entry).isPresent() && !Files.exists(file)
                                    ? Selector.parse(entry).stream().toList()
                                    : WatchList.parse(entry, Typed.text(file)))
                            .stream();
                })
                .toList();
    }

    public Scope scope() {
        return new Scope(List.copyOf(only));
    }

    /** Notes which entries of {@code --only} have matched by now; their CAs may be gone by the end. */
    public void notice(CaTree tree) {
        unmatched = new Scope(requireNonNullElse(unmatched, only)).unmatched(tree);
    }

    /** For the end of a job. */
    public void requireMatched(CaTree tree) {
        notice(tree);
        if (!requireNonNull(unmatched).isEmpty()) {
            throw new Failure("--only " + String.join(", ", unmatched) + " matches no repository and no CA");
        }
    }

    public Ledger ledger(Io io) {
        return new Ledger(new StatusView(), new WatchList(watched(io)), scope());
    }
}
