package org.rollcall.cli.config;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.rollcall.alerts.Ledger;
import org.rollcall.alerts.WatchList;
import org.rollcall.cli.Io;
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

    public Ledger ledger(Io io) {
        return new Ledger(new StatusView(), new WatchList(watched(io)), scope());
    }
}
