package org.rollcall.cli.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.rollcall.testkit.Await.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rollcall.cli.support.Cli;
import org.rollcall.cli.support.Served;
import org.rollcall.cli.support.Web;
import org.rollcall.console.api.Query;
import org.rollcall.history.index.Index;
import org.rollcall.issuer.lab.Fault;
import org.rollcall.rpki.judge.Settings;
import org.rollcall.schemas.Cluster;
import org.rollcall.schemas.Pause;
import org.rollcall.schemas.Text;
import org.rollcall.schemas.Topic;
import org.rollcall.schemas.Topics;
import org.rollcall.testkit.Output;
import org.rollcall.testkit.World;

/** The index and the kept evidence of a running monitor. */
class HistoryTest {
    @TempDir
    Path directory;

    private Served served;
    private World world;

    @BeforeEach
    void serve() throws IOException {
        served = new Served(directory);
        world = served.world;
    }

    @AfterEach
    void stop() {
        served.close();
    }

    private List<String> stored() {
        return Output.words(served.kafka.flags(), "--data-dir", directory.resolve("data"));
    }

    private static void awaitIndex(Web web) {
        await("the index", () -> web.get("/api/v1/history/state?q=AS64496").statusCode() == 200);
    }

    private Path history() {
        return directory.resolve("data/history/" + served.kafka.prefix());
    }

    private void awaitKept(String id) {
        await("its evidence", () -> Files.exists(history().resolve("evidence/alerts/" + id)));
    }

    private void expire(Function<Topics, Topic<?>> topic) throws Exception {
        Cluster cluster = served.kafka.connect(0);
        try (Admin admin = cluster.admin()) {
            admin.deleteRecords(cluster.partitionsOf(topic.apply(cluster.topics())).stream()
                            .collect(Collectors.toMap(
                                    partition -> partition, partition -> RecordsToDelete.beforeOffset(-1))))
                    .all()
                    .get();
        }
    }

    @Test
    void theTimelineHasEveryManifestAndAnEarlierTimeCanBeAskedAbout() {
        try (Cli monitor = served.monitor()) {
            Web web = Web.consoleOf(monitor);
            awaitIndex(web);
            String point = world.gamma.point();
            String before = web.json("/api/v1/status").path("time").asText();
            await("the next second", () -> Instant.now().getEpochSecond() > Text.seconds(before) + 1);
            world.gamma.withdraw("g1.roa");
            for (int i = 0; i < 13; i++) {
                world.gamma.publish();
                served.show();
                await(
                        "the manifest",
                        () -> web.json("/api/v1/publication-point?uri=" + point)
                                .at("/0/manifestNumber")
                                .asText()
                                .equals(world.gamma.number().toString()));
            }

            assertThat(web.json("/api/v1/timeline?q=" + point).findValuesAsText("kind"))
                    .filteredOn("manifest"::equals)
                    .hasSize(14);
            assertThat(web.get("/point?uri=" + point).body()).contains("Manifest 1,", "Manifest 14,");
            assertThat(web.json("/api/v1/history/state?q=10.2.1.1&at=" + before).findValuesAsText("vrp"))
                    .containsExactly("AS64500 10.2.1.0/24");
            assertThat(web.json("/api/v1/history/changes?q=AS64500&from=" + before)
                            .at("/vrps/removed/0")
                            .asText())
                    .isEqualTo("AS64500 10.2.1.0/24");
            assertThat(web.get("/history?q=AS64500&from=" + before).body())
                    .contains("What changed", "− AS64500 10.2.1.0/24");
            assertThat(web.json("/api/v1/history/state?q=AS64500&at="
                                    + Query.encode(Instant.parse(before)
                                            .atOffset(ZoneOffset.ofHours(2))
                                            .toString()))
                            .path("vrps"))
                    .hasSize(1);
            assertThat(web.get("/history?q=AS64500&to=2099-01-01T03:00:00+02:00")
                            .body())
                    .contains("value=\"2099-01-01T01:00:00\"");
            assertThat(web.get("/history?q=%3Cb%3E+x").body()).contains("&lt;b&gt; x", "is not an rsync URI");
            assertThat(web.get("/api/v1/history/state?q=AS64500&at=2001-01-01").body())
                    .contains("the history begins at");
            assertThat(Cli.run(0, "timeline", point, stored()).out())
                    .isEqualTo(
                            Cli.run(0, "timeline", point, served.kafka.flags()).out());
        }
    }

    @Test
    void evidenceOutlastsTheLogAndNeedsNoFlags() throws Exception {
        String id;
        try (Cli monitor = served.monitor("--policy", "rfc6486", "--watch", "AS64497")) {
            world.beta.withdraw("b1.roa");
            world.beta.publish();
            served.show();
            id = monitor.awaitEvent("open", "payload-lost").path("id").asText();
            awaitKept(id);
            expire(Topics::objects);

            assertThat(Web.consoleOf(monitor)
                            .get("/api/v1/alerts/" + id + "/evidence")
                            .statusCode())
                    .isEqualTo(200);
        }
        Path archive = directory.resolve("evidence.tar.gz");
        Cli.run(0, "evidence", id, stored(), "-o", archive);

        Cli replay = Cli.run(1, "replay", archive, "--format", "json");
        assertThat(replay.out()).contains(id);
        assertThat(replay.err()).contains("compare that with a TAL that you trust");
    }

    @Test
    void aLossInTheSecondOfTheFirstFetchHasEvidenceFromTheLogAndFromTheIndex() throws IOException {
        List<String> flags = Output.words(
                stored(),
                "--partitions",
                2,
                "--format",
                "json",
                "--watch",
                "AS64497",
                "--at",
                Text.time(world.lab.now() + 600));
        Path first = directory.resolve("first");
        Cli.run(0, "run", "--once", "--source", first.resolve("tree"), world.write(first), flags);
        world.beta.withdraw("b1.roa");
        world.beta.publish();
        Path second = directory.resolve("second");
        List<String> source = Output.words("--source", second.resolve("tree"), world.write(second), flags);
        String id = Cli.run(1, "run", "--once", source)
                .awaitEvent("open", "payload-lost")
                .path("id")
                .asText();
        List<String> evidence = Output.words("evidence", id, stored(), "-o", directory.resolve("evidence.tar.gz"));

        assertThat(Cli.run(0, evidence).out()).contains("2 states");

        try (Cli monitor = Cli.start("run", source, "--http", "127.0.0.1:0")) {
            awaitIndex(Web.consoleOf(monitor));
            awaitKept(id);
        }
        assertThat(Cli.run(0, evidence).out()).contains("2 states");
    }

    @Test
    void anIndexThatIsBuiltAfterTheLogsStartHasExpiredKnowsWhatHasNotChanged() throws Exception {
        Cli.run(0, "run", "--once", served.fetching(), stored(), "--partitions", 2);
        expire(Topics::findings);
        try (Cli monitor = served.monitor()) {
            Web web = Web.consoleOf(monitor);
            awaitIndex(web);
            world.beta.publish();
            served.show();
            await(
                    "beta's manifest",
                    () -> web.json("/api/v1/timeline?q=" + world.beta.point())
                            .toString()
                            .contains("Manifest 2"));

            JsonNode state = web.json("/api/v1/history/state?q=AS64497");
            assertThat(state.at("/vrps/0/usable").asBoolean())
                    .as(state.toString())
                    .isTrue();
        }
    }

    @Test
    void aStoppedMonitorsIndexIsBuiltWhenItIsAskedAndAgainIfItIsDamaged() throws IOException {
        Cli.run(0, "run", "--once", served.fetching(), stored());
        String timeline = Cli.run(0, "timeline", "AS64496", stored()).out();
        Files.writeString(history().resolve("index-1/CURRENT"), "rubbish");

        assertThat(timeline).contains("+ AS64496 10.1.1.0/24");
        assertThat(Cli.run(0, "timeline", "AS64496", stored()).out()).isEqualTo(timeline);
    }

    @Test
    void aQuestionToAStoppedMonitorLeavesItsEvidenceDue() {
        Fault.FILES_MISSING.apply(world.lab, world.gamma, () -> {});
        served.show();
        String id = Cli.run(1, "run", "--once", served.fetching(), stored(), "--partitions", 2, "--format", "json")
                .json()
                .get(0)
                .path("id")
                .asText();
        Cluster cluster = served.kafka.connect(0);
        try (Index index = Index.forQuestions(cluster, Settings.DEFAULT, history())) {
            await("the index", () -> index.catchUp(Duration.ofSeconds(1)));
            // Longer than a keeper waits between its looks.
            Pause.of(Duration.ofMillis(1500));
            assertThat(index.unkept()).isEqualTo(1);
        }
        try (Cli monitor = served.monitor()) {
            awaitKept(id);
        }
    }

    @Test
    void evidenceThatIsTooLargeToKeepIsStillMadeOnRequest() {
        byte[] bulk = new byte[3_500_000];
        IntStream.range(0, 15).forEach(i -> world.gamma.add("bulk" + i + ".txt", bulk, world.gamma.nextSerial()));
        world.gamma.publish();
        world.lab.remove(world.gamma.point() + "g1.roa");
        served.show();
        try (Cli monitor = served.monitor()) {
            String id = monitor.awaitEvent("open", "files-missing").path("id").asText();
            Web web = Web.consoleOf(monitor);
            awaitIndex(web);

            assertThat(web.get("/api/v1/alerts/" + id + "/evidence").statusCode())
                    .isEqualTo(200);
            await("the keeper", () -> web.get("/metrics").body().contains("rollcall_evidence_waiting 0"));
            assertThat(history().resolve("evidence/alerts/" + id)).doesNotExist();
        }
    }
}
