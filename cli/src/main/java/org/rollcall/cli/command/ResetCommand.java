package org.rollcall.cli.command;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Locale;
import org.rollcall.cli.Io;
import org.rollcall.cli.Job;
import org.rollcall.cli.config.ClusterOptions;
import org.rollcall.cli.output.Printer;
import org.rollcall.cli.pipeline.Lifetime;
import org.rollcall.cli.pipeline.Stored;
import org.rollcall.ingest.Fetch;
import org.rollcall.ingest.KafkaLog;
import org.rollcall.schemas.Cluster;
import org.rollcall.schemas.Failure;
import org.rollcall.schemas.Json;
import org.rollcall.schemas.ObjectLog;
import org.rollcall.schemas.avro.FetchKind;
import org.rollcall.schemas.view.Ca;
import org.rollcall.schemas.view.StatusView;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "reset",
        description =
                "Make the monitor forget one CA's highest manifest number and good copy. The reset is a record in the log.")
public final class ResetCommand implements Job {
    private final Io io;

    @Parameters(paramLabel = "CA", description = "Its key identifier, or its publication point if it is alone there.")
    private String name;

    @Mixin
    private Printer printer;

    @Mixin
    private ClusterOptions kafka;

    public ResetCommand(Io io) {
        this.io = io;
        printer = new Printer(io);
    }

    @Override
    public int run() {
        try (Lifetime life = new Lifetime(io)) {
            Cluster cluster = Stored.open(io, life, kafka, kafka.prefix());
            String point = StatusView.caKey(name.replaceFirst("/?$", "/#"));
            String key = "#" + name.replace(":", "").toLowerCase(Locale.ROOT);
            StatusView view = Stored.status(
                    cluster,
                    id -> id.equals(StatusView.PROGRESS_KEY)
                            || id.startsWith(point)
                            || (id.startsWith(StatusView.caKey("")) && id.endsWith(key)));
            List<Ca> found = view.tree().all().stream().filter(Ca::isCertified).toList();
            if (found.isEmpty() || found.stream().map(Ca::keyId).distinct().count() > 1) {
                throw new Failure(name
                        + (found.isEmpty()
                                ? ": no such CA"
                                : ": several CAs publish there; give one of "
                                        + found.stream()
                                                .map(Ca::keyId)
                                                .limit(10)
                                                .collect(joining(", "))));
            }
            KafkaLog log = life.add(new KafkaLog(cluster, "reset"));
            // The pipeline's own time, so that a reset moves no clock.
            long time = view.progress().getTime();
            Fetch fetch = new Fetch(ObjectLog.OPERATOR + "reset", time, log::append);
            found.forEach(ca -> fetch.reset(ca.point(), List.of(ca.keyId())));
            log.end(fetch.end(FetchKind.CHANGES, time, List.of(), "operator"));
            for (Ca ca : found) {
                if (printer.isJson()) {
                    printer.json(Json.of("publicationPoint", ca.point(), "caKeyId", ca.keyId()));
                } else {
                    printer.line("The reset of " + ca.keyId() + " at " + ca.point() + " is in the log.");
                }
            }
            return 0;
        }
    }
}
