package org.rollcall.issuer;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.bouncycastle.asn1.ASN1Sequence;
import org.bouncycastle.asn1.BERSequence;
import org.bouncycastle.asn1.x509.Extension;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rollcall.issuer.lab.Lab;
import org.rollcall.issuer.lab.Site;
import org.rollcall.issuer.lab.TestKeys;
import org.rollcall.rpki.Hash;
import org.rollcall.rpki.Limits;
import org.rollcall.rpki.Policy;
import org.rollcall.rpki.object.Aspa;
import org.rollcall.rpki.object.Flaw;
import org.rollcall.rpki.object.Ghostbusters;
import org.rollcall.rpki.object.Manifest;
import org.rollcall.rpki.object.ObjectParser;
import org.rollcall.rpki.object.Oids;
import org.rollcall.rpki.object.Reason;
import org.rollcall.rpki.object.ResourceCertificate;
import org.rollcall.rpki.object.Roa;
import org.rollcall.rpki.object.RpkiObject;
import org.rollcall.rpki.object.RsaKey;
import org.rollcall.rpki.resource.Resources;

/** The parsers, on what the issuer makes. */
class ObjectsTest {
    private static final long NOW = 1_772_409_600;
    private static final Lab LAB =
            new Lab(new Site("rsync://rpki.example.net/repo/", ""), () -> NOW, Duration.ofDays(1));
    private static final Signer CA = LAB.anchor().signer();
    private static final KeyPair KEY = TestKeys.next();
    private static final Roa ROA = new Roa(64_496, List.of(new Roa.Entry(TypedResources.prefix("10.1.0.0/16"), 24)));
    private static final byte[] SIGNED_ROA = sign(EContent.of(ROA), TypedResources.parse("10.1.0.0/16"));

    private static CertificateBuilder ee(Resources resources) {
        return CA.certify(KEY, BigInteger.TEN, NOW, NOW + 60, resources);
    }

    private static byte[] sign(EContent content, Resources resources) {
        return content.sign(
                ee(resources)
                        .access(Oids.SIGNED_OBJECT, "rsync://rpki.example.net/repo/ta/x")
                        .build(),
                KEY,
                NOW);
    }

    private static byte[] manifest(BigInteger number, Stream<String> names) {
        return sign(
                EContent.of(new Manifest(
                        number,
                        NOW,
                        NOW + 60,
                        names.map(name -> new Manifest.FileAndHash(name, Hash.of(name.getBytes(UTF_8))))
                                .toList())),
                Resources.INHERIT);
    }

    private static List<String> flaws(String name, byte[] bytes) {
        return ObjectParser.parse(name, bytes).flaws().stream()
                .map(flaw -> flaw.reason().code())
                .toList();
    }

    @Test
    void whatIsIssuedIsReadBack() {
        Aspa aspa = new Aspa(64_496, List.of(1L, 4_200_000_000L));
        byte[] card = "BEGIN:VCARD\r\nVERSION:4.0\r\nFN:NOC\r\nEMAIL:noc@example.net\r\nEND:VCARD\r\n".getBytes(UTF_8);

        assertThat(Stream.of(
                        ObjectParser.parse("x.roa", SIGNED_ROA),
                        ObjectParser.parse("x.asa", sign(EContent.of(aspa), TypedResources.parse("AS64496"))),
                        ObjectParser.parse("x.gbr", sign(new EContent(Oids.GHOSTBUSTERS, card), Resources.INHERIT))))
                .allMatch(object -> object.flaws().isEmpty())
                .extracting(object -> ((RpkiObject.Signed) object).payload())
                .containsExactly(ROA, aspa, new Ghostbusters(new String(card, UTF_8)));
    }

    @Test
    void manifestsAreHeldToTheirProfile() {
        assertThat(flaws("x.mft", manifest(Manifest.MAX_NUMBER, Stream.of("a.roa"))))
                .isEmpty();
        assertThat(flaws("x.mft", manifest(Manifest.MAX_NUMBER.add(BigInteger.ONE), Stream.of("a.roa"))))
                .containsExactly("manifest-number");
        assertThat(flaws("x.mft", manifest(BigInteger.ONE, Stream.of("a.roa", "a.roa", "../b.roa"))))
                .containsExactly("manifest-duplicate", "manifest-file-name");
        assertThat(flaws("x.mft", SIGNED_ROA)).containsExactly("content-type");
    }

    @Test
    void aFlawThatACasFilesShareIsFoundInEach() {
        byte[] odd = new String(SIGNED_ROA, ISO_8859_1)
                .replaceFirst("rsync(://[\\w./]*\\.crl)", "https$1")
                .getBytes(ISO_8859_1);

        for (int turn = 0; turn < 2; turn++) {
            assertThat(flaws("x.roa", SIGNED_ROA)).isEmpty();
            assertThat(flaws("x.roa", odd)).contains("crl-distribution-points").isEqualTo(flaws("x.roa", odd));
        }
    }

    @Test
    void aRefusalGivesItsSectionAndWhatWasWantedAndSeen() {
        assertThat(ObjectParser.parse("x.roa", sign(EContent.of(ROA), TypedResources.parse("10.2.0.0/16")))
                        .flaws())
                .singleElement()
                .hasToString(
                        "roa-ee-resources (RFC 9582 §5): wanted prefixes within the EE certificate, seen 10.1.0.0/16");
    }

    @Test
    void aBerWrapperIsToleratedTodayAndRefusedIn2012() throws IOException {
        RpkiObject object = ObjectParser.parse(
                "x.roa", new BERSequence(ASN1Sequence.getInstance(SIGNED_ROA).toArray()).getEncoded());

        assertThat(object.flaws()).extracting(Flaw::reason).containsExactly(Reason.NOT_DER);
        assertThat(Flaw.fatal(object.flaws(), Policy.RFC9286)).isEmpty();
        assertThat(Flaw.fatal(object.flaws(), Policy.RFC6486)).hasSize(1);
    }

    @Test
    void absentAlgorithmParametersAreReadAndFlagged() {
        ASN1Sequence certificate = ASN1Sequence.getInstance(LAB.get(CA.certificateUri()));

        assertThat(flaws(
                        "x.cer",
                        Der.bytes(Der.sequence(
                                certificate.getObjectAt(0),
                                Der.sequence(Oids.SHA256_WITH_RSA),
                                certificate.getObjectAt(2)))))
                .containsExactly("algorithm-parameters", "algorithm-mismatch");
    }

    @Test
    void aRouterCertificateIsNoCa() throws GeneralSecurityException {
        KeyPairGenerator p256 = KeyPairGenerator.getInstance("EC");
        p256.initialize(256);
        KeyPair key = p256.generateKeyPair();
        RpkiObject object = ObjectParser.parse(
                "x.cer",
                Der.bytes(CA.certify(key, BigInteger.TEN, NOW, NOW + 60, TypedResources.parse("AS64496"))
                        .extension(Extension.extendedKeyUsage, false, Der.sequence(Oids.BGPSEC_ROUTER))
                        .build()));

        assertThat(object.flaws()).isEmpty();
        assertThat(((RpkiObject.CertificateFile) object).certificate().role())
                .isEqualTo(ResourceCertificate.Role.ROUTER);
    }

    @Test
    void inputPastEachLimitGetsAVerdict() {
        byte[] nested = new byte[4_000_000];
        for (int i = 0; i < nested.length; i += 2) {
            nested[i] = 0x30;
            nested[i + 1] = (byte) 0x80;
        }
        byte[] many = new byte[2 * Limits.ASN1_ELEMENTS + 6];
        for (int i = 2; i < many.length - 2; i += 2) {
            many[i] = 5;
        }
        System.arraycopy(nested, 0, many, 0, 2);
        Aspa crowded = new Aspa(
                1, LongStream.rangeClosed(2, Limits.ASPA_PROVIDERS + 2).boxed().toList());

        assertThat(List.of(
                        flaws("x.cer", nested),
                        flaws("x.crl", many),
                        flaws("x.roa", new byte[Limits.OBJECT_BYTES + 1]),
                        flaws("x.roa", sign(new EContent(Oids.ROA, nested), Resources.INHERIT)),
                        flaws(
                                "x.mft",
                                manifest(
                                        BigInteger.ONE,
                                        IntStream.rangeClosed(0, Limits.MANIFEST_ENTRIES)
                                                .mapToObj(i -> i + ".roa"))),
                        flaws("x.mft", manifest(BigInteger.ONE, Stream.of("x".repeat(252) + ".roa"))),
                        flaws("x.asa", sign(EContent.of(crowded), TypedResources.parse("AS1")))))
                .allSatisfy(codes -> assertThat(codes).startsWith("limit-exceeded"));
    }

    @Property(tries = 2000, seed = "6488")
    void noChangedBitGoesUnnoticed(@ForAll long seed) {
        Random random = new Random(seed);
        byte[] changed = SIGNED_ROA.clone();
        changed[random.nextInt(changed.length)] ^= (byte) (1 << random.nextInt(8));
        RpkiObject object = ObjectParser.parse("x.roa", changed);
        RsaKey issuer =
                new RsaKey(((RpkiObject.CertificateFile) ObjectParser.parse(".cer", LAB.get(CA.certificateUri())))
                        .certificate()
                        .modulus());

        assertThat(object.flaws().isEmpty()
                        && object instanceof RpkiObject.Signed signed
                        && issuer.verifies(signed.ee().signed()))
                .isFalse();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "10.0.1.0/24,10.0.0.0/24|10.0.0.0/23",
                "asn 7 – as9; 10|AS7-AS10",
                "2001:DB8:0::/32 AS1.10|2001:db8::/32, AS65546",
                "192.0.2.1 - 192.0.2.9|192.0.2.1-192.0.2.9"
            })
    void typedResourcesBecomeCanonicalAndSurviveEncoding(String typed, String canonical) {
        RpkiObject object = ObjectParser.parse(
                "x.cer",
                Der.bytes(ee(TypedResources.parse(typed))
                        .ca("rsync://h/m/", "rsync://h/m/x.mft", "")
                        .build()));

        assertThat(object.flaws()).isEmpty();
        assertThat(((RpkiObject.CertificateFile) object)
                        .certificate()
                        .resources()
                        .brief())
                .isEqualTo(canonical);
    }
}
