package org.rollcall.cli.command;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.bouncycastle.asn1.ASN1Sequence;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rollcall.cli.support.Cli;
import org.rollcall.issuer.Der;
import org.rollcall.issuer.EContent;
import org.rollcall.issuer.Keys;
import org.rollcall.issuer.Signer;
import org.rollcall.issuer.lab.TestKeys;
import org.rollcall.rpki.object.Flaw;
import org.rollcall.rpki.object.ObjectParser;
import org.rollcall.rpki.object.Oids;
import org.rollcall.rpki.object.Reason;
import org.rollcall.rpki.object.Tak;
import org.rollcall.rpki.resource.Resources;
import org.rollcall.testkit.World;

/** How {@code inspect} words what the parsers found. */
class InspectTest {
    private static final World WORLD = new World();
    private static final Signer ANCHOR = WORLD.lab.anchor().signer();
    private static final KeyPair KEY = TestKeys.next();

    @TempDir
    Path directory;

    @Test
    void aTakIsShownWithItsKeys() throws IOException {
        Tak tak = new Tak(
                new Tak.Key(List.of("Ours"), List.of(ANCHOR.certificateUri()), ANCHOR.keyId()),
                null,
                new Tak.Key(List.of(), List.of("https://rpki.example.net/next.cer"), Keys.id(KEY)));
        byte[] bytes = EContent.of(tak, Keys.info(ANCHOR.key()), Keys.info(KEY))
                .sign(
                        ANCHOR.certify(KEY, BigInteger.TEN, World.START, World.START + 60, Resources.INHERIT)
                                .access(Oids.SIGNED_OBJECT, WORLD.lab.anchor().point() + "ta.tak")
                                .build(),
                        KEY,
                        World.START);

        JsonNode shown = Cli.run(0, "inspect", Files.write(directory.resolve("ta.tak"), bytes), "--format", "json")
                .json()
                .get(0);

        assertThat(shown.path("type").asText()).isEqualTo("tak");
        assertThat(shown.at("/successor/keyId").asText()).isEqualTo(Keys.id(KEY).hex());
    }

    @Test
    void aTruncatedObjectIsShownWithItsFlawAndStatus1() throws IOException {
        byte[] roa = WORLD.alpha.product("a1.roa");
        Path file = Files.write(directory.resolve("a1.roa"), Arrays.copyOf(roa, 300));

        assertThat(Cli.run(1, "inspect", file).out())
                .contains("10.1.1.0/24", "malformed (X.690)", "the end at 300, as if cut short");
    }

    @Test
    void aDeviationSaysWhoDropsTheObject() throws IOException {
        Path file = Files.write(
                directory.resolve("ca.cer"),
                Der.bytes(ANCHOR.certify(KEY, BigInteger.TEN, World.START, World.START + 60, Resources.INHERIT)
                        .ca("rsync://h/m/", "rsync://h/m/ca.mft", "http://h/n.xml")
                        .build()));

        assertThat(Cli.run(0, "inspect", file).out()).contains("seen http://h/n.xml (dropped by rpki-client)");
        assertThat(Cli.run(0, "inspect", file, "--format", "json")
                        .json()
                        .get(0)
                        .at("/deviations/0/droppedBy/0")
                        .asText())
                .isEqualTo("rpki-client");
    }

    @Test
    void aCrlNumberThatWasNotReadIsNotShownAsZero() throws IOException {
        assertThat(inspectCrl(0, crl(BigInteger.ZERO))).containsPattern("crlNumber +0");
        assertThat(inspectCrl(1, crl(BigInteger.valueOf(-5))))
                .contains("seen -5")
                .doesNotContain("crlNumber");
        assertThat(inspectCrl(1, crl(BigInteger.ONE.shiftLeft(999))))
                .contains("seen one of 1000 bits")
                .doesNotContain("crlNumber");
        byte[] whole = crl(BigInteger.TEN);
        assertThat(inspectCrl(1, Arrays.copyOf(whole, whole.length - 280)))
                .contains("nextUpdate")
                .doesNotContain("crlNumber");
    }

    private static byte[] crl(BigInteger number) {
        return ANCHOR.crl(number, World.START, World.START + 60, new TreeMap<>());
    }

    private String inspectCrl(int status, byte[] bytes) throws IOException {
        return Cli.run(status, "inspect", Files.write(directory.resolve("ca.crl"), bytes))
                .out();
    }

    @Test
    void aCrlWithoutNextUpdateSaysSoAndShowsTheRest() throws IOException {
        ASN1Sequence whole = ASN1Sequence.getInstance(crl(BigInteger.TEN));
        ASN1Sequence fields = ASN1Sequence.getInstance(whole.getObjectAt(0));
        byte[] bytes = Der.bytes(Der.sequence(
                Der.sequence(Stream.of(0, 1, 2, 3, 5).map(fields::getObjectAt)),
                whole.getObjectAt(1),
                whole.getObjectAt(2)));

        assertThat(inspectCrl(1, bytes))
                .contains("wanted nextUpdate in TBSCertList, seen none")
                .containsPattern("crlNumber +10");
    }

    @Test
    void pemIsShownAsSuchAndRefusedInARepository() throws IOException {
        byte[] pem = ("-----BEGIN X509 CRL-----\n" + Base64.getMimeEncoder().encodeToString(crl(BigInteger.TEN))
                        + "\n-----END X509 CRL-----\n")
                .getBytes(StandardCharsets.US_ASCII);

        assertThat(inspectCrl(0, pem)).containsPattern("encoding +PEM").containsPattern("crlNumber +10");
        assertThat(inspectCrl(0, crl(BigInteger.TEN))).doesNotContain("encoding");
        for (String name : List.of("x.crl", "x.cer", "x.mft")) {
            assertThat(ObjectParser.parse(name, pem).flaws())
                    .containsExactly(Flaw.of(Reason.MALFORMED, "DER", "PEM text"));
        }
    }
}
