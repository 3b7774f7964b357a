package org.rollcall.cli.bench;

import static org.rollcall.cli.bench.Benchmark.say;

import java.io.IOException;
import java.lang.ref.Reference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import org.rollcall.alerts.Ledger;
import org.rollcall.alerts.WatchList;
import org.rollcall.alerts.routes.RouteFile;
import org.rollcall.alerts.routes.RouteTable;
import org.rollcall.cli.support.Child;
import org.rollcall.ingest.Fetch;
import org.rollcall.schemas.Stopwatch;
import org.rollcall.schemas.avro.CaStatus;
import org.rollcall.schemas.avro.FindingsRecord;
import org.rollcall.schemas.avro.Standing;
import org.rollcall.schemas.avro.VrpRecord;
import org.rollcall.schemas.avro.WaveEnd;
import org.rollcall.schemas.view.Ca;
import org.rollcall.schemas.view.Payloads;
import org.rollcall.schemas.view.Prefix;
import org.rollcall.schemas.view.Scope;
import org.rollcall.schemas.view.StatusView;

/** The alerts service's share of a full table beside a million VRPs, in a process of its own with the usual heap. */
public final class RoutesBenchmark {
    private static final int CAS = 50_000;
    private static final int VRPS_EACH = 20;
    private static final int ROUTES = 1_300_000;

    private RoutesBenchmark() {}

    static void run() {
        System.out.print(Child.run(
                        Benchmark.LOGS,
                        Path.of(System.getProperty("java.home"), "bin", "java"),
                        "-Xmx1g",
                        "-XX:+UseSerialGC",
                        "-Dbench.dir=" + Benchmark.DIRECTORY,
                        "-cp",
                        System.getProperty("java.class.path"),
                        RoutesBenchmark.class.getName())
                .out());
    }

    private static String prefix(int index) {
        return new Prefix(false, (index + 65_536L) << 40, 0, 24).toString();
    }

    public static void main(String[] arguments) throws IOException {
        Path file = Benchmark.DIRECTORY.resolve("routes.txt");
        Files.write(file, (Iterable<String>)
                IntStream.range(0, ROUTES).mapToObj(i -> prefix(i) + " " + (1 + i / VRPS_EACH))::iterator);
        Stopwatch reading = Stopwatch.start();
        RouteTable table = RouteFile.read(file, warning -> {});
        say(
                "%,d routes are read from text in %.1f s",
                table.size(), reading.elapsed().toMillis() / 1e3);
        Ledger ledger = new Ledger(new StatusView(), new WatchList(WatchList.parse("", "AS7")), Scope.ALL, () -> table);
        ledger.accept(status("tal:bench#", ""));
        IntStream.range(0, CAS).forEach(ca -> publish(ledger, ca, 1 + ca));
        say("%,d VRPs are settled in %.0f ms", CAS * VRPS_EACH, settle(ledger, 0));
        List<Double> changes = new ArrayList<>();
        for (int ca = 0; ca < 200; ca++) {
            publish(ledger, ca, 666_666);
            changes.add(settle(ledger, 1 + ca));
        }
        System.gc();
        say(
                "a change of %d VRPs: median %.1f ms, most %.1f ms; %d alerts are open; %d MB of heap are in use",
                VRPS_EACH,
                Cost.quantile(changes, 0.5),
                Cost.quantile(changes, 1),
                ledger.view().alerts().size(),
                (Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory()) >> 20);
        Reference.reachabilityFence(ledger);
    }

    private static void publish(Ledger ledger, int ca, long origin) {
        String id = "rsync://bench.example/repo/" + ca + "/#00";
        Payloads.split(
                        id,
                        IntStream.range(0, VRPS_EACH)
                                .mapToObj(i -> new VrpRecord(
                                        origin,
                                        prefix(ca * VRPS_EACH + i),
                                        24,
                                        new UUID(ca, i / 3) + ".roa",
                                        0,
                                        0L,
                                        0L))
                                .toList())
                .forEach(part -> ledger.accept(new FindingsRecord(part)));
        ledger.accept(status(id, "tal:bench#"));
    }

    private static FindingsRecord status(String id, String issuer) {
        CaStatus status = Ca.blank(id, Standing.CURRENT);
        status.setTrustAnchor("bench");
        status.setRepository("local");
        status.setIssuer(issuer);
        return new FindingsRecord(status);
    }

    private static double settle(Ledger ledger, long step) {
        Stopwatch began = Stopwatch.start();
        ledger.accept(new FindingsRecord(new WaveEnd(step, 1 + step, Fetch.tick(1 + step), 1, 0L, true)))
                .orElseThrow();
        return began.elapsed().toNanos() / 1e6;
    }
}
