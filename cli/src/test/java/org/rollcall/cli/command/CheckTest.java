package org.rollcall.cli.command;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rollcall.cli.config.Typed;
import org.rollcall.cli.support.Cli;
import org.rollcall.issuer.lab.Fault;
import org.rollcall.rpki.object.Manifest;
import org.rollcall.testkit.World;

class CheckTest {
    private static final List<String> AT = List.of("--at", "2026-03-02");
    private final World world = new World();

    @TempDir
    Path directory;

    @Test
    void aSoundTreeGivesItsVrpsAndVerdicts() throws IOException {
        Cli check = Cli.run(
                0,
                "check",
                directory.resolve("tree"),
                world.write(directory),
                AT,
                "--vrps",
                directory.resolve("vrps.csv"),
                "--objects",
                directory.resolve("objects.json"));

        assertThat(check.out())
                .isEqualTo(
                        "4 publication points (0 failing, 0 suspect), 16 objects, 4 VRPs. Open alerts: 0 critical, 0 warning, 0 info.\n");
        assertThat(Files.readAllLines(directory.resolve("vrps.csv")))
                .containsExactly(
                        "ASN,IP Prefix,Max Length,Trust Anchor",
                        "AS64496,10.1.1.0/24,24,example",
                        "AS64497,10.1.129.0/24,24,example",
                        "AS64500,10.2.1.0/24,24,example",
                        "AS64496,2001:db8:2::/48,48,example");
        assertThat(Files.readAllLines(directory.resolve("objects.json")))
                .hasSize(16)
                .allMatch(line -> line.contains("\"verdict\":\"valid\""));
    }

    @Test
    void textPutsTheWorstFirstAndKeepsFileNamesHarmless() throws IOException {
        world.lab.put(world.alpha.point() + "x\u001b[2J\n.roa", new byte[1]);
        world.lab.remove(world.gamma.manifestUri());
        String out = Cli.run(1, "check", directory.resolve("tree"), world.write(directory), AT)
                .out();

        assertThat(out)
                .startsWith("CRITICAL manifest-missing")
                .contains("WARNING  files-unlisted", "x%1B[2J%0A.roa")
                .doesNotContain("\u001b");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2026-03-03",
                "2026-03-03T00:00",
                "2026-03-03 00:00:00",
                "20260303T000000Z",
                "2026-03-03T01:00:00+01:00"
            })
    void timesAreReadAsPeopleTypeThem(String typed) {
        assertThat(Typed.time(typed)).isEqualTo("2026-03-03T00:00:00Z");
    }

    @Test
    void badInputIsNamedWithItsCause() throws IOException {
        List<String> tal = world.write(directory);
        Path junk = Files.writeString(directory.resolve("junk"), "rsync://host/module/ta.cer\n\nnot base64!\n");

        assertThat(Cli.refusal("check", directory.resolve("absent"), tal)).contains("absent: no such file");
        assertThat(Cli.refusal("check", junk, tal))
                .contains("junk: not a directory, a tar or zip archive, or an RRDP snapshot");
        assertThat(Cli.refusal("check", directory.resolve("tree"), "--tal", junk))
                .contains("junk: line 3");
        assertThat(Cli.refusal("check", directory.resolve("tree"), tal, "--at", "2026-02-30"))
                .contains("'2026-02-30' is not a time");
        assertThat(Cli.refusal("inspect", junk)).contains("junk: not an RPKI object");
    }

    @Test
    void mistakesThatWouldPassForAResultAreRefused() throws IOException {
        List<String> tal = world.snapshot().snapshot().write(directory);

        assertThat(Cli.refusal("check", directory.resolve("tree"), tal, AT, "--only", "rpki.exmple.net"))
                .contains("--only rpki.exmple.net matches no repository");
        assertThat(Cli.refusal("check", directory.resolve("history"), tal)).contains("holds 2 dated snapshots");
        assertThat(Cli.refusal(
                        "check",
                        World.folder(world.alpha, directory),
                        world.credentials(world.alpha, directory).subList(0, 2),
                        AT,
                        "--previous",
                        directory))
                .contains("holds no alpha.mft");
        Path empty = Files.createDirectory(directory.resolve("history/20260303T000000Z"));
        assertThat(Cli.refusal("replay", directory.resolve("history"), tal))
                .contains(empty + ": holds no repository files");
        Cli.run(0, "replay", directory.resolve("history"), tal, "--to", "2026-03-02");
    }

    @Test
    void inspectShowsAManifestsNumberAsDecimalText() throws IOException {
        world.gamma.publish(draft -> draft.number = Manifest.MAX_NUMBER);
        world.write(directory);
        JsonNode shown = Cli.run(
                        0, "inspect", World.folder(world.gamma, directory).resolve("gamma.mft"), "--format", "json")
                .json()
                .get(0);

        assertThat(shown.path("manifestNumber").textValue())
                .isEqualTo("730750818665451459101842416358141509827966271487");
        assertThat(shown.path("files").findValuesAsText("name")).containsExactly("g1.roa", "gamma.crl");
    }

    @Test
    void theGateTellsWhatWouldAlertAndWhichVrpsWouldVanish() throws IOException {
        world.write(directory.resolve("old"));
        world.alpha.withdraw("a1.roa");
        world.alpha.publish();
        world.write(directory.resolve("new"));
        List<String> certificate = world.credentials(world.alpha, directory).subList(0, 2);
        Path old = World.folder(world.alpha, directory.resolve("old"));
        Path next = World.folder(world.alpha, directory.resolve("new"));

        assertThat(Cli.run(0, "check", next, certificate, "--previous", old, AT).out())
                .contains("1 VRP would vanish: AS64496 10.1.1.0/24.");
        assertThat(Cli.run(1, "check", old, certificate, "--previous", next, AT).out())
                .contains("manifest-number-regressed");
    }

    @Test
    void aLabsNamedFaultsComeOutOfItsHistory() {
        Cli.run(0, "lab", directory, "--points", 12, "--fault", "rollback,files-missing@ca5");

        assertThat(Cli.run(
                                1,
                                "replay",
                                directory.resolve("history"),
                                "--tal",
                                directory.resolve("lab.tal"),
                                "--format",
                                "json")
                        .events())
                .containsExactlyInAnyOrder("open manifest-number-regressed", "open files-missing");
        assertThat(Cli.refusal("lab", directory, "--fault", "nonsense")).contains("nonsense: no such fault");
    }

    @Test
    void flagsOverrideTheEnvironmentWhichOverridesTheFile() throws IOException {
        world.write(directory);
        Path config = Files.writeString(
                directory.resolve("rollcall.conf"),
                "\uFEFF# Ours\r\ntal = \"" + directory + "\"  # all of them\r\nexpiring = 0.99\r\nFormat: json\r\n");
        List<Object> check =
                List.of("check", directory.resolve("tree"), "--config", config, "--at", "2026-03-02T01:00");
        Map<String, String> environment = Map.of("ROLLCALL_EXPIRING", "0");

        assertThat(Cli.run(1, check).events()).containsOnly("open manifest-expiring");
        new Cli(new byte[0], environment, check).exits(0);
        new Cli(new byte[0], environment, check, "--expiring", "0.99").exits(1);
        Files.writeString(config, "\nrefersh = 5m\n");
        assertThat(Cli.refusal(check)).contains("rollcall.conf: line 2: unknown key refersh; did you mean refresh?");
    }

    @Test
    void aSecondTalWithTheSameKeyIsNamed() throws IOException {
        List<String> first = new World().write(directory);
        Path twin = Files.copy(Path.of(first.get(1)), directory.resolve("twin.tal"));
        assertThat(Cli.run(0, "check", directory.resolve("tree"), first, "--tal", twin, "--at", "2026-03-02")
                        .err())
                .contains("twin.tal is passed over");
    }

    @Test
    void routeStatesAreWrittenAndTextEndsWithTheIncidents() throws IOException {
        List<String> anchor = World.spoiled(Fault.FILES_MISSING).write(directory);
        Path routes =
                Files.writeString(directory.resolve("routes"), "10.2.1.0/24 64500\n10.2.1.0/24 1\n10.1.1.0/24 64496\n");
        Cli run = Cli.run(
                1,
                "check",
                directory.resolve("tree"),
                anchor,
                "--at",
                "2026-03-02T01:00",
                "--watch",
                "AS64496,AS64946",
                "--routes",
                routes,
                "--route-states",
                directory.resolve("states"));
        assertThat(Files.readAllLines(directory.resolve("states")))
                .containsExactly(
                        "prefix,origin,state",
                        "10.1.1.0/24,64496,not-found",
                        "10.2.1.0/24,1,invalid",
                        "10.2.1.0/24,64500,valid");
        assertThat(run.out()).matches("(?s).*1 incident, 1 open:\n  critical files-missing [^\n]*1 not found[^\n]*\n");
        assertThat(run.err()).contains("2 AS numbers", "no VRP or ASPA matches the watched AS64946\n");
        assertThat(Cli.refusal("check", directory.resolve("tree"), anchor, "--watch", "10.1.0.0/33"))
                .contains("not a prefix");
        for (String empty : List.of("", " ", "AS64496,,AS64497")) {
            assertThat(Cli.refusal("check", directory.resolve("tree"), anchor, "--watch", empty))
                    .contains("--watch: an entry is empty");
        }
    }

    @Test
    void theGateRefusesAChangeThatMakesARouteInvalid() throws IOException {
        World own = new World();
        own.write(directory.resolve("now"));
        own.gamma.roa("wide.roa", 64_500, "10.2.0.0/16");
        own.gamma.publish();
        own.write(directory);
        List<Object> check = List.of(
                "check",
                World.folder(own.gamma, directory),
                own.credentials(own.gamma, directory).subList(0, 2),
                "--previous",
                World.folder(own.gamma, directory.resolve("now")),
                "--at",
                "2026-03-02T01:00",
                "--routes");
        Cli.run(0, check, Files.writeString(directory.resolve("routes"), "10.2.1.0/24 64500\n10.2.1.0/24 1\n"));
        assertThat(Cli.run(1, check, Files.writeString(directory.resolve("routes"), "10.2.8.0/24 64500\n"))
                        .out())
                .contains("1 route would be invalid: 10.2.8.0/24 AS64500");
    }

    @Test
    void aSingleObjectIsNotCalledADamagedArchive() throws IOException {
        World one = new World();
        Path root = directory.resolve("single");
        assertThat(Cli.refusal("check", root.resolve("tree/rpki.example.net/repo/gamma/gamma.mft"), one.write(root)))
                .contains("'rollcall inspect' shows a single object");
    }
}
