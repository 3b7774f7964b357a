package org.rollcall.cli.command;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.rollcall.cli.support.Cli;
import org.rollcall.cli.support.TestKafka;
import org.rollcall.cli.support.Web;
import org.rollcall.issuer.lab.Fault;
import org.rollcall.testkit.Output;
import org.rollcall.testkit.World;

/** Several archives, damaged ones, timelines and comparisons. */
class AnalystTest {
    private final World world = World.spoiled(Fault.MANIFEST_NUMBER_REGRESSED);

    @TempDir
    Path directory;

    private List<String> tal;
    private List<Path> snapshots;

    @BeforeEach
    void write() throws IOException {
        tal = world.write(directory);
        try (Stream<Path> listing = Files.list(directory.resolve("history"))) {
            snapshots = listing.sorted(Comparator.reverseOrder()).toList();
        }
    }

    @Test
    void pathsFromAGlobAreOneHistoryAndADamagedOneMayBeSkipped() throws IOException {
        String whole = Cli.run(1, "replay", directory.resolve("history"), tal).out();
        Path damaged = Files.write(directory.resolve("20260302T000500Z.tgz"), new byte[] {0x1f, (byte) 0x8b, 8});
        assertThat(Cli.refusal("replay", snapshots, damaged, tal)).contains(damaged.toString());
        Cli skipping = Cli.run(1, "replay", snapshots, damaged, tal, "--skip-damaged");
        assertThat(skipping.out()).isEqualTo(whole);
        assertThat(skipping.err()).contains(damaged + " is skipped");
    }

    @Test
    void aTimelineNamesTheReplayedManifestAndAPrefixsShowsOnlyItsOwnFiles() {
        assertThat(Cli.run(0, "timeline", world.alpha.point(), snapshots, tal).out())
                .containsPattern("regressed open.*\n +Manifest 1 of");
        assertThat(Cli.run(0, "timeline", "10.1.1.0/24", snapshots, tal).out())
                .contains("a1.roa", "regressed")
                .doesNotContain("a2.roa", "beta.cer");
    }

    @Test
    void aCcrIsInspectedAndComparedWithItsSourceAtItsOwnTime() throws IOException {
        Path ccr = directory.resolve("own.ccr");
        Path first = snapshots.get(snapshots.size() - 1);
        Cli.run(0, "check", first, tal, "--ccr", ccr, "--json", directory.resolve("own.json"));
        assertThat(Cli.run(0, "inspect", ccr).out()).contains("AS64500 10.2.1.0/24", "gamma.mft number 1");
        Cli.run(0, "compare", ccr, directory.resolve("own.json"));
        Path copy = Files.move(first, directory.resolve("copy"));
        Files.delete(copy.resolve("rpki.example.net/repo/gamma/gamma.crl"));
        assertThat(Cli.run(1, "compare", ccr, copy, tal, "--format", "json").json())
                .allMatch(difference -> difference.at("/why/0/text").asText().contains("files-missing"))
                .extracting(difference -> difference.path("kind").asText())
                .containsExactly("manifest", "vrp");
    }

    @ParameterizedTest
    @CsvSource({"gamma/g1.roa, files-missing", "gamma.cer, files-missing", "ta.cer, trust-anchor-invalid"})
    void aVrpWhoseRoaCannotBeReachedIsExplainedByTheCaThatFails(String deleted, String code) throws IOException {
        Path first = snapshots.get(snapshots.size() - 1);
        Path csv = directory.resolve("own.csv");
        Cli.run(0, "check", first, tal, "--vrps", csv);
        try (Stream<Path> files = Files.walk(first)) {
            for (Path file : files.filter(path -> path.endsWith(deleted)).toList()) {
                if (deleted.equals("ta.cer")) {
                    Files.write(file, Fault.corrupt(Files.readAllBytes(file)));
                } else {
                    Files.delete(file);
                }
            }
        }
        assertThat(Cli.run(1, "compare", csv, first, tal, "--format", "json").json())
                .isNotEmpty()
                .allMatch(difference -> difference.at("/why/0/text").asText().contains(code));
    }

    @Test
    void aReplayCanBeOpenedInTheConsole() {
        try (Cli replay = Cli.start(
                "replay",
                snapshots,
                tal,
                TestKafka.fresh().flags().subList(0, 4),
                "--partitions",
                1,
                "--serve",
                "--http",
                "127.0.0.1:0")) {
            assertThat(Web.consoleOf(replay).get("/").body()).contains("manifest-number-regressed");
        }
    }

    @ParameterizedTest
    @EnumSource(
            value = Fault.class,
            names = {"MANIFEST_NUMBER_REGRESSED", "FILES_MISSING", "MANIFEST_STALE"})
    void aReplayThatIsResumedAtEachSnapshotPrintsWhatOneWholeReplayDoes(Fault fault) throws IOException {
        World spoiled = World.spoiled(fault).snapshot();
        Fault.repair(spoiled.lab, spoiled.alpha);
        Path root = directory.resolve("resumed");
        List<Object> replay = List.of(
                "replay",
                root.resolve("history"),
                spoiled.snapshot().write(root),
                "--watch",
                "AS64496",
                "--format",
                "json");
        StringBuilder pieces = new StringBuilder();
        for (String time :
                new TreeSet<>(List.of(root.resolve("history").toFile().list()))) {
            pieces.append(Cli.start(replay, "--resume", root.resolve("place"), "--to", time)
                    .finish()
                    .out());
        }

        assertThat(pieces).contains(fault.code()).hasToString(Cli.run(0, replay).out());
        assertThat(Cli.run(0, replay, "--resume", root.resolve("place")).out()).isEmpty();
    }

    @Test
    void aSavedReplayIsRefusedForOtherSettingsOrAnotherHistoryAndKept() throws IOException {
        Path root = directory.resolve("resumed");
        Path place = root.resolve("place");
        List<String> flags =
                Output.words(new World().snapshot().snapshot().snapshot().write(root), "--resume", place);
        Cli.run(0, "replay", root.resolve("history/20260302T001000Z"), flags);
        byte[] saved = Files.readAllBytes(place);

        assertThat(Cli.refusal("replay", root.resolve("history"), flags, "--policy", "rfc6486"))
                .contains("place: it was made with other");
        assertThat(Cli.refusal("replay", root.resolve("history/20260302T002000Z"), flags))
                .contains("has nothing at that time");
        assertThat(place).hasBinaryContent(saved);
        assertThat(Cli.run(0, "replay", root.resolve("history"), flags).err())
                .contains("has gained 1 snapshot from before");
        Files.write(place, Arrays.copyOf(saved, saved.length - 9));
        assertThat(Cli.refusal("replay", root.resolve("history"), flags)).contains("place: not a saved replay");
    }
}
