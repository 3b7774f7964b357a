package org.rollcall.cli.outside;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rollcall.cli.Io;
import org.rollcall.cli.lab.Demo;
import org.rollcall.cli.support.Child;
import org.rollcall.cli.support.Cli;
import org.rollcall.cli.support.Peers;
import org.rollcall.cli.support.TestKafka;

/** Debian's rpki-client and FORT, offline, on what Rollcall issues. */
@Tag("outside")
class PeersTest {
    @TempDir
    Path directory;

    @Test
    void rpkiClientAcceptsOurManifestsCrlsAndChecklists() throws IOException {
        Path lab = directory.resolve("lab");
        Cli.run(0, "lab", lab, "--points", 20);
        Path folder = lab.resolve("tree/registry0.lab.invalid/repo/ca0");
        List<Object> ca = List.of("--ca-cert", lab.resolve("ca0.cer"), "--ca-key", lab.resolve("ca0.key"));
        Path letter = Files.writeString(directory.resolve("letter.txt"), "Ours.");
        for (String name : List.of("kept.sig", "revoked.sig")) {
            Cli.run(
                    0,
                    "checklist",
                    "sign",
                    letter,
                    ca,
                    "--dir",
                    folder,
                    "--resources",
                    "10.0.0.0/24, AS64512",
                    "-o",
                    directory.resolve(name));
        }
        Cli.run(0, "checklist", "revoke", directory.resolve("revoked.sig"), ca, "--dir", folder);
        Cli.run(0, "manifest", "issue", folder, ca);
        Cli.run(
                0,
                "check",
                lab.resolve("tree"),
                "--tal",
                lab.resolve("lab.tal"),
                "--vrps",
                directory.resolve("ours.csv"));
        Peers peers = new Peers(lab, directory);

        assertThat(Child.run(directory, peers.rpkiClient()).out())
                .contains("Manifests: 20 (0 failed parse, 0 stale)", "Certificate revocation lists: 20");
        assertThat(Peers.vrps(peers.rpkiClientVrps()))
                .isNotEmpty()
                .isEqualTo(Peers.vrps(directory.resolve("ours.csv")));
        assertThat(Child.run(directory, peers.rpkiClientOn(directory.resolve("kept.sig")))
                        .out())
                .contains("letter.txt")
                .containsPattern("Validation: +OK");
        assertThat(Child.run(directory, peers.rpkiClientOn(directory.resolve("revoked.sig")))
                        .out())
                .containsPattern("Validation: +Failed");
        Child.run(directory, peers.fort());
        assertThat(Peers.vrps(peers.fortVrps())).isEqualTo(Peers.vrps(directory.resolve("ours.csv")));
    }

    @Test
    void fortFetchingTheDemosTreeGetsTheSameVrps() throws IOException {
        try (Demo demo = new Demo(new Io(InputStream.nullInputStream(), System.out, System.err, Map.of()), directory)) {
            Path roots = Files.createDirectories(directory.resolve("roots"));
            Files.copy(demo.stage().root(), roots.resolve("root.pem"));
            Child.run(directory, Child.program("openssl"), "rehash", roots);
            Child.run(
                    directory,
                    Child.program("fort"),
                    "--mode=standalone",
                    "--tal=" + directory.resolve("demo.tal"),
                    "--local-repository=" + directory.resolve("fort"),
                    "--http.ca-path=" + roots,
                    "--rsync.enabled=false",
                    "--output.roa=" + directory.resolve("fort.csv"));
            Cli.run(
                    0,
                    "run",
                    "--once",
                    "--tal",
                    directory.resolve("demo.tal"),
                    "--rrdp-root-cert",
                    demo.stage().root(),
                    "--allow-dubious-hosts",
                    TestKafka.fresh().flags(),
                    "--vrps",
                    directory.resolve("ours.csv"));

            assertThat(Peers.vrps(directory.resolve("fort.csv")))
                    .hasSizeGreaterThan(500)
                    .isEqualTo(Peers.vrps(directory.resolve("ours.csv")));
        }
    }
}
