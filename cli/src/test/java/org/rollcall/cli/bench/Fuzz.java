package org.rollcall.cli.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import org.rollcall.alerts.routes.RouteFile;
import org.rollcall.cli.output.Descriptions;
import org.rollcall.cli.support.Child;
import org.rollcall.history.opinion.CcrWriter;
import org.rollcall.history.opinion.JsonExport;
import org.rollcall.history.opinion.Opinions;
import org.rollcall.history.opinion.OwnOpinion;
import org.rollcall.history.replay.LocalJudge;
import org.rollcall.history.spool.Spool;
import org.rollcall.ingest.local.History;
import org.rollcall.ingest.local.LocalFeed;
import org.rollcall.ingest.rrdp.RrdpReader;
import org.rollcall.issuer.EContent;
import org.rollcall.issuer.TypedResources;
import org.rollcall.issuer.lab.RrdpRepository;
import org.rollcall.rpki.Hash;
import org.rollcall.rpki.Policy;
import org.rollcall.rpki.Tal;
import org.rollcall.rpki.draft07.CertificateRequest;
import org.rollcall.rpki.judge.Settings;
import org.rollcall.rpki.object.Aspa;
import org.rollcall.rpki.object.Checklist;
import org.rollcall.rpki.object.Flaw;
import org.rollcall.rpki.object.ObjectParser;
import org.rollcall.rpki.object.Reason;
import org.rollcall.rpki.object.Salvage;
import org.rollcall.rpki.state.Summary;
import org.rollcall.schemas.Failure;
import org.rollcall.schemas.Json;
import org.rollcall.schemas.ObjectLog;
import org.rollcall.schemas.avro.FetchEnd;
import org.rollcall.schemas.avro.PointChange;
import org.rollcall.testkit.Archives;
import org.rollcall.testkit.World;

/** Jazzer's targets: each reader may refuse its input, and must do nothing else. Run them with {@code bench/run fuzz}. */
public final class Fuzz {
    private static final ObjectLog NOWHERE = new ObjectLog() {
        @Override
        public void append(PointChange change) {}

        @Override
        public void end(FetchEnd end) {}
    };

    private Fuzz() {}

    public static void main(String[] arguments) throws IOException {
        Map<String, List<byte[]>> seeds = seeds();
        List<String> named = List.of(arguments).subList(1, arguments.length);
        if (!seeds.keySet().containsAll(named)) {
            Benchmark.say("the targets are %s", seeds.keySet());
            System.exit(2);
        }
        for (Map.Entry<String, List<byte[]>> target : seeds.entrySet()) {
            if (!named.isEmpty() && !named.contains(target.getKey())) {
                continue;
            }
            Path corpus =
                    Files.createDirectories(Benchmark.DIRECTORY.resolve("fuzz").resolve(target.getKey()));
            for (byte[] seed : target.getValue()) {
                Files.write(corpus.resolve(Hash.of(seed).toString()), seed);
            }
            Child jazzer = new Child(
                    Benchmark.LOGS,
                    "fuzz",
                    Child.java(
                            com.code_intelligence.jazzer.Jazzer.class,
                            "-XX:TieredStopAtLevel=4",
                            "-Dfuzz.corpus=" + corpus,
                            "-Dfuzz.target=" + target.getKey()),
                    "--target_class=" + Fuzz.class.getName(),
                    "--disabled_hooks=com.code_intelligence.jazzer.sanitizers.XmlParserSsrfGuidance",
                    "--instrumentation_includes=org.rollcall.**:org.apache.commons.compress.**:org.bouncycastle.asn1.**",
                    "--reproducer_path=" + corpus.getParent(),
                    "-artifact_prefix=" + corpus + "-",
                    "-max_total_time=" + arguments[0],
                    "-timeout=10",
                    corpus);
            Benchmark.say("%s: %s", target.getKey(), jazzer.exits(0).awaitText("Done \\d+ runs.*"));
        }
    }

    /** Classes are instrumented as they load, which must not count against the first input's time. */
    public static void fuzzerInitialize() throws IOException {
        fuzzerTestOneInput(new byte[0]);
        for (File seed : new File(System.getProperty("fuzz.corpus")).listFiles()) {
            fuzzerTestOneInput(Files.readAllBytes(seed.toPath()));
        }
    }

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        switch (System.getProperty("fuzz.target")) {
            case "object" -> object(input);
            case "tal" -> tal(input);
            case "rrdp" -> rrdp(input);
            case "opinion" -> refusable(() -> Opinions.read(new ByteArrayInputStream(input), true));
            case "routes" -> inFile(input, "routes", file -> RouteFile.read(file, warning -> {}));
            case "spool" ->
                inFile(
                        input,
                        "20260302-initstate.tar",
                        file -> Spool.feed(
                                new Spool.Setup(List.of(file), List.of(), List.of(), "", warning -> {}, () -> {}),
                                NOWHERE,
                                Long.MAX_VALUE));
            default ->
                inFile(
                        input,
                        "archive",
                        file -> new LocalFeed(List.of(), List.of(), NOWHERE, () -> {})
                                .feed(History.find(file), Long.MAX_VALUE));
        }
    }

    /** By target. */
    static Map<String, List<byte[]>> seeds() throws IOException {
        World world = new World();
        world.gamma.sign(
                "g.asa", EContent.of(new Aspa(64_500, List.of(1L))), TypedResources.parse("AS64500"), World.START + 60);
        world.gamma.sign(
                "g.sig",
                EContent.of(new Checklist(world.gamma.resources(), List.of(new Checklist.Entry("a.txt", Hash.NONE)))),
                world.gamma.resources(),
                World.START + 60);
        world.gamma.publish();
        RrdpRepository repository = new RrdpRepository("https://rrdp.example.net/");
        repository.update(Map.of("rsync://h/m/a.roa", new byte[9]));
        repository.update(Map.of("rsync://h/m/a.roa", new byte[8]));
        List<byte[]> xml = new ArrayList<>();
        String latest = repository.etag().substring(1, 37) + "/2/";
        for (String path : List.of("notification.xml", latest + "snapshot.xml", latest + "delta.xml")) {
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            repository.file(path).orElseThrow().writeTo(out);
            xml.add(out.toByteArray());
        }
        List<byte[]> archives = new ArrayList<>();
        for (String type : List.of("tar", "tgz", "xz", "zst", "zip")) {
            archives.add(Archives.pack(
                    type,
                    Map.of("20260302T000000Z/data/rpki.example.net/repo/" + "a".repeat(70) + ".crl", new byte[9])));
        }
        LocalJudge judge = new LocalJudge(Settings.DEFAULT, LocalJudge.plainLedger(List.of()), step -> {});
        world.snapshot().feed(judge);
        byte[] ccr = CcrWriter.write(OwnOpinion.of(judge.view().tree(), World.START));
        ByteArrayOutputStream json = new ByteArrayOutputStream();
        JsonExport.write(judge.view().tree(), World.START, json);
        byte[] mrt = HexFormat.of()
                .parseHex("00000000000d0002000000190000000018c0000200010000000000000007" + "4002040201fbf0");
        return new TreeMap<>(Map.of(
                "opinion",
                List.of(ccr, json.toByteArray(), "ASN,IP Prefix,Max Length\nAS1,10.0.0.0/8,8\n".getBytes(UTF_8)),
                "routes",
                List.of(mrt, "10.0.0.0\t8\t1_2,3\n{1}\t::/0\t4\n".getBytes(UTF_8)),
                "spool",
                List.of(Archives.pack(
                        "tar",
                        Map.of(
                                "20260302T000000Z-a.ccr",
                                ccr,
                                "20260302T000500Z-b.ccr",
                                ccr,
                                "static/m",
                                world.lab.get(world.gamma.manifestUri())))),
                "object",
                List.copyOf(world.lab.files().values()),
                "tal",
                List.of(world.tal().encode()),
                "rrdp",
                xml,
                "archive",
                archives));
    }

    private static void object(byte[] input) {
        List.of("x.cer", "x.crl", "x.mft", "x.roa").forEach(name -> Summary.of("rsync://h/m/", name, input, Hash.NONE));
        Json.line(Descriptions.of(ObjectParser.detect("x", input), Policy.RFC9286));
        Salvage.read("x.roa", input, Flaw.of(Reason.MALFORMED, "ASN.1", "other"))
                .ifPresent(salvaged -> Json.line(Descriptions.of(salvaged, Policy.RFC9286)));
        CertificateRequest.parse(input);
    }

    private static void tal(byte[] input) {
        Tal tal;
        try {
            tal = Tal.parse("x", input);
        } catch (IllegalArgumentException refused) {
            return;
        }
        if (!Tal.parse("x", tal.encode()).keyId().equals(tal.keyId())) {
            throw new AssertionError("a TAL changed when it was written");
        }
    }

    private static void rrdp(byte[] input) {
        try {
            RrdpReader reader = new RrdpReader(new ByteArrayInputStream(input));
            if (reader.kind().equals("notification")) {
                reader.notification();
            } else {
                reader.changes((uri, replaces, content) -> {});
            }
        } catch (IOException refused) {
            return;
        }
    }

    private static void refusable(Callable<?> reading) {
        try {
            reading.call();
        } catch (IOException | Failure refused) {
            return;
        } catch (Exception e) {
            throw new AssertionError(e);
        }
    }

    private static void inFile(byte[] input, String name, Consumer<Path> reader) throws IOException {
        Path folder = Files.createTempDirectory("fuzz");
        Path file = Files.write(folder.resolve(name), input);
        refusable(Executors.callable(() -> reader.accept(file)));
        Files.delete(file);
        Files.delete(folder);
    }
}
