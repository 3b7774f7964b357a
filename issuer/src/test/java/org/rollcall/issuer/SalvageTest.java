package org.rollcall.issuer;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.rollcall.issuer.Samples.KEY;
import static org.rollcall.issuer.Samples.ROA;
import static org.rollcall.issuer.Samples.ee;
import static org.rollcall.issuer.Samples.signed;
import static org.rollcall.issuer.Samples.subject;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.bouncycastle.asn1.ASN1Integer;
import org.bouncycastle.asn1.DERBitString;
import org.bouncycastle.asn1.DERNull;
import org.bouncycastle.asn1.DEROctetString;
import org.bouncycastle.asn1.DERSequence;
import org.junit.jupiter.api.Test;
import org.rollcall.rpki.Policy;
import org.rollcall.rpki.object.Flaw;
import org.rollcall.rpki.object.ObjectParser;
import org.rollcall.rpki.object.Oids;
import org.rollcall.rpki.object.Payload;
import org.rollcall.rpki.object.Reason;
import org.rollcall.rpki.object.RpkiObject;
import org.rollcall.rpki.object.Salvage;
import org.rollcall.rpki.resource.Resources;

/** What can be shown of an object that the parser refuses. */
class SalvageTest {
    private static final Resources HELD = TypedResources.parse("10.1.0.0/16");
    private static final byte[] SOUND = signed(EContent.of(ROA), ee("x.roa", HELD));

    private static RpkiObject salvaged(String name, byte[] bytes) {
        RpkiObject refused = ObjectParser.detect(name, bytes);
        assertThat(refused).isInstanceOf(RpkiObject.Opaque.class);
        RpkiObject object = Salvage.read(name, bytes, refused.flaws().get(0)).orElseThrow();
        assertThat(Flaw.fatal(object.flaws(), Policy.DRAFT07)).isNotEmpty();
        return object;
    }

    @Test
    void malformedContentLeavesTheEeCertificate() {
        RpkiObject.Signed object = (RpkiObject.Signed) salvaged(
                "x.roa", signed(new EContent(Oids.ROA, new byte[] {5, 0}), ee("x.roa", HELD)));

        assertThat(object.ee().resources()).isEqualTo(HELD);
        assertThat(object.payload()).isEqualTo(new Payload.Other(Oids.ROA.getId()));
    }

    @Test
    void aMalformedExtensionLeavesTheRestAndCausesNoFurtherFlaws() {
        RpkiObject.Signed object = (RpkiObject.Signed) salvaged(
                "x.roa",
                signed(EContent.of(ROA), ee("x.roa", HELD).extension(Oids.IP_RESOURCES, true, DERNull.INSTANCE)));

        assertThat(object.payload()).isEqualTo(ROA);
        assertThat(object.ee().keyId()).isEqualTo(Keys.id(KEY));
        assertThat(object.flaws()).extracting(Flaw::reason).containsExactly(Reason.MALFORMED);
    }

    @Test
    void anObjectUnderAnotherTypesNameIsShownAsWhatItIs() {
        RpkiObject.Signed object = (RpkiObject.Signed) salvaged("x.mft", SOUND);

        assertThat(object.payload()).isEqualTo(ROA);
        assertThat(object.flaws()).extracting(Flaw::reason).containsExactly(Reason.CONTENT_TYPE);
        assertThat(salvaged("x.crl", Der.bytes(subject("").build()))).isInstanceOf(RpkiObject.CertificateFile.class);
    }

    @Test
    void aFileCutShortOrWithMoreAfterItKeepsWhatIsWhole() {
        for (int change : List.of(-100, 3)) {
            RpkiObject.Signed object =
                    (RpkiObject.Signed) salvaged("download", Arrays.copyOf(SOUND, SOUND.length + change));

            assertThat(object.payload()).isEqualTo(ROA);
            assertThat(object.ee().resources()).isEqualTo(HELD);
        }
    }

    @Test
    void aFileCutAnywhereIsFlawed() {
        for (int length = 2; length < SOUND.length; length += 7) {
            assertThat(salvaged("x.roa", Arrays.copyOf(SOUND, length)).flaws())
                    .extracting(Flaw::reason)
                    .startsWith(Reason.MALFORMED);
        }
    }

    @Test
    void whateverByteIsSpoiledARefusedFileStaysFlawed() {
        Random random = new Random(9691);
        int refused = 0;
        for (int at = 1; at < SOUND.length; at++) {
            byte[] changed = SOUND.clone();
            changed[at] = (byte) random.nextInt();
            if (ObjectParser.parse("x.roa", changed) instanceof RpkiObject.Opaque) {
                salvaged("x.roa", changed);
                refused++;
            }
        }
        assertThat(refused).isGreaterThan(100);
    }

    @Test
    void otherFilesAreNoRpkiObjects() {
        Flaw refusal = Flaw.of(Reason.MALFORMED, "ASN.1", "none");

        assertThat(Salvage.read("x.roa", "<html>".getBytes(UTF_8), refusal)).isEmpty();
        assertThat(Salvage.read("x.key", KEY.getPrivate().getEncoded(), refusal))
                .isEmpty();
    }

    @Test
    void anImpossibleDateIsNamedAsWrittenAndLeavesTheRest() {
        for (String time : List.of("260230000000Z", "260101240000Z", "260101000060Z", "260101000000z")) {
            byte[] changed = new String(SOUND, ISO_8859_1)
                    .replaceFirst("[0-9]{12}Z", time)
                    .getBytes(ISO_8859_1);
            RpkiObject.Signed object = (RpkiObject.Signed) salvaged("x.roa", changed);

            assertThat(object.payload()).isEqualTo(ROA);
            assertThat(object.flaws())
                    .anyMatch(flaw ->
                            flaw.wanted().startsWith("notBefore") && flaw.seen().equals(time));
        }
    }

    @Test
    void aHugeMaxLengthIsOneFlaw() {
        DERSequence address = Der.sequence(new DERBitString(new byte[] {10, 1}), new ASN1Integer((1L << 32) + 24));
        DERSequence family = Der.sequence(new DEROctetString(new byte[] {0, 1}), new DERSequence(address));
        byte[] content = Der.bytes(Der.sequence(new ASN1Integer(64496), new DERSequence(family)));

        assertThat(salvaged("x.roa", signed(new EContent(Oids.ROA, content), ee("x.roa", HELD)))
                        .flaws())
                .extracting(Flaw::reason)
                .containsExactly(Reason.ROA_PREFIX);
    }
}
