package org.rollcall.cli.command;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.rollcall.cli.Io;
import org.rollcall.cli.Job;
import org.rollcall.cli.config.JudgeOptions;
import org.rollcall.cli.config.Typed;
import org.rollcall.cli.forensics.Archivist;
import org.rollcall.cli.forensics.Noted;
import org.rollcall.cli.forensics.Past;
import org.rollcall.cli.output.Printer;
import org.rollcall.cli.output.ProgressBar;
import org.rollcall.cli.pipeline.Lifetime;
import org.rollcall.console.Timeline;
import org.rollcall.console.web.Pages;
import org.rollcall.console.web.Show;
import org.rollcall.history.Subject;
import org.rollcall.history.index.Questions;
import org.rollcall.history.replay.Chronicle;
import org.rollcall.schemas.Cluster;
import org.rollcall.schemas.Failure;
import org.rollcall.schemas.Text;
import org.rollcall.schemas.view.Alerts;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "timeline",
        description =
                "Show each manifest, the files and VRPs added and removed, and the alerts, for one point, prefix or AS.")
public final class TimelineCommand implements Job {
    private final Io io;

    @Parameters(
            index = "0",
            paramLabel = "SUBJECT",
            description = "A publication point's URI, a prefix, or an AS number.")
    private String subject;

    @Parameters(
            index = "1..*",
            arity = "0..*",
            paramLabel = "HISTORY",
            description = "As for replay. Default: the monitor's log.")
    private List<Path> history = new ArrayList<>();

    @Option(names = "--from", paramLabel = "TIME", description = "Leave out what is earlier.")
    private Instant from = Instant.EPOCH;

    @Option(
            names = "--to",
            paramLabel = "TIME",
            converter = Typed.Until.class,
            description = "Leave out what is later than this time, or this whole day.")
    private Instant to = Instant.MAX;

    @Option(
            names = "--format",
            paramLabel = "text|json|html",
            description = "Default: text. The HTML page is self-contained.")
    private Format format = Format.TEXT;

    @Mixin
    private JudgeOptions judging;

    @Mixin
    private Past past;

    enum Format {
        TEXT,
        JSON,
        HTML
    }

    public TimelineCommand(Io io) {
        this.io = io;
    }

    @Override
    public int run() throws IOException {
        if (from.isAfter(to)) {
            throw new Failure("--from is after --to");
        }
        Timeline timeline = find(Subject.parse(subject));
        if (timeline.entries().isEmpty()) {
            throw new Failure(timeline.subject() + ": nothing in this history bears on it");
        }
        timeline.keep(entry -> entry.time() >= from.getEpochSecond());
        Printer printer = new Printer(io);
        switch (format) {
            case HTML -> io.out().print(Pages.standalone(timeline));
            case JSON -> timeline.entries().forEach(entry -> printer.json(entry.json()));
            case TEXT ->
                timeline.entries().forEach(entry -> {
                    printer.heading(
                            entry.alert() == null ? Alerts.INFO : Show.level(entry.alert()),
                            Text.time(entry.time()),
                            entry.text() + (entry.point().equals(timeline.subject()) ? "" : " at " + entry.point()));
                    Optional.ofNullable(entry.alert())
                            .filter(alert -> !Alerts.isResolved(alert))
                            .map(Show::cause)
                            .ifPresent(cause -> printer.line(" ".repeat(23) + cause));
                    entry.removed().forEach(item -> printer.line(" ".repeat(23) + "- " + item));
                    entry.added().forEach(item -> printer.line(" ".repeat(23) + "+ " + item));
                });
        }
        return 0;
    }

    /** A monitor's index has it as the monitor judged it. Other rules, or files, take a replay. */
    private Timeline find(Subject about) throws IOException {
        Noted noted = new Noted(about);
        Function<Questions, Timeline> question = index -> {
            index.timeline(about, from.getEpochSecond(), to.getEpochSecond(), noted);
            if (noted.timeline().entries().isEmpty()) {
                // A quiet time is no error, as an unknown subject is.
                index.timeline(about, 0, to.getEpochSecond(), noted);
            }
            return noted.timeline();
        };
        Optional<Path> root = past.root(io, history).filter(any -> !judging.isGiven());
        Optional<Timeline> running = root.isPresent()
                ? Archivist.askRunning(root.get(), past.prefix(history).orElseThrow(), question)
                : Optional.empty();
        if (running.isPresent()) {
            return running.get();
        }
        try (Lifetime life = new Lifetime(io);
                ProgressBar progress = new ProgressBar(io, "Replaying", 0)) {
            past.follow(history, judging, watched -> {});
            Optional<Cluster> topic = past.topic(io, life, history);
            return root.flatMap(here -> Archivist.catchUp(life, here, topic.orElseThrow(), judging.settings()))
                    .map(index -> question.apply(index.questions()))
                    .orElseGet(() -> {
                        past.source(topic, history, progress)
                                .feed(
                                        new Chronicle(about, judging.settings(), noted),
                                        point -> true,
                                        to.getEpochSecond());
                        return noted.timeline();
                    });
        }
    }
}
