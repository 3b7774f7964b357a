package org.rollcall.rpki.object;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.text.ParseException;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.bouncycastle.asn1.ASN1BitString;
import org.bouncycastle.asn1.ASN1Boolean;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1Encoding;
import org.bouncycastle.asn1.ASN1GeneralizedTime;
import org.bouncycastle.asn1.ASN1Integer;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.ASN1OctetString;
import org.bouncycastle.asn1.ASN1Primitive;
import org.bouncycastle.asn1.ASN1Sequence;
import org.junit.jupiter.api.Test;

/** Bouncy Castle is the measure: the same bytes are refused, and the others have the same values. */
class ElementTest {
    private static final int[] PRIMITIVE = {0, 1, 2, 3, 3, 4, 5, 6, 10, 12, 19, 22, 23, 24, 0x80, 0x86};
    private static final int[] CONSTRUCTED = {0x30, 0x30, 0x30, 0x31, 0xa0, 0xa3, 0x61};
    private static final int[] OCTETS = {0, 0, 1, 3, 0x30, 0x7f, 0x80, 0xff};

    @Property(tries = 5000, seed = "6488")
    void itReadsWhatTheLibraryDoesAndRefusesTheSame(@ForAll long seed) throws IOException {
        agree(element(new Random(seed), 3));
    }

    @Test
    void everyShortValueIsAsTheLibraryReadsIt() throws IOException {
        for (Tag type : List.of(Tag.INTEGER, Tag.BIT_STRING, Tag.OBJECT_IDENTIFIER)) {
            for (int first : new int[] {0, 1, 2, 3, 4, 5, 6, 7, 8, 0x7f, 0x80, 0x81, 0xff}) {
                for (int second = 0; second < 256; second++) {
                    agree(new byte[] {(byte) type.octet, 2, (byte) first, (byte) second});
                }
            }
        }
    }

    @Test
    void aTimeIsRealExactlyIfTheLibrarySaysSo() throws IOException, ParseException {
        Random random = new Random(5280);
        int real = 0;
        for (int i = 0; i < 5000; i++) {
            String text = String.format(
                    Locale.ROOT,
                    "%d%02d%02d%02d%02d%02dZ",
                    pick(random, new int[] {2000, 2026, 2028, 2100}),
                    random.nextInt(14),
                    (27 + random.nextInt(8)) % 33,
                    random.nextInt(25),
                    random.nextInt(61),
                    random.nextInt(61));
            byte[] bytes = ("\u0018\u000f" + text).getBytes(ISO_8859_1);
            agree(("\u0017\r" + text.substring(2)).getBytes(ISO_8859_1));
            if (agree(bytes)) {
                real++;
                assertThat(1000 * Times.seconds(false, text.getBytes(ISO_8859_1), "time"))
                        .isEqualTo(
                                ASN1GeneralizedTime.getInstance(bytes).getDate().getTime());
            }
        }
        assertThat(real).isBetween(1000, 4000);
    }

    @Test
    void berIsReadAsItsDefiniteForm() {
        // A SEQUENCE of indefinite length: an OCTET STRING in two pieces, and an implicitly tagged one in two pieces.
        byte[] ber = HexFormat.of().parseHex("3080" + "24800401aa0401bb0000" + "a0060401cc0401dd" + "0000");
        Flaws flaws = new Flaws();

        Asn1 fields = Asn1.fields(Asn1.parse(ber, true, flaws), "test");

        assertThat(fields.octets("first")).asHexString().isEqualTo("AABB");
        assertThat(fields.optional(0).octets()).asHexString().isEqualTo("CCDD");
        assertThat(fields.hasNext()).isFalse();
        assertThat(flaws.list()).extracting(Flaw::reason).containsExactly(Reason.NOT_DER);
    }

    @Test
    void anExplicitTagHoldsExactlyOneElement() {
        assertThat(read("a003020107").explicit().integer()).isEqualTo(7);
        for (String other : List.of("a000", "a00405000500", "8003020107")) {
            assertThatThrownBy(() -> read(other).explicit()).isInstanceOf(Malformed.class);
        }
    }

    @Test
    void identifiersThatShareASlotStayApart() {
        for (int round = 0; round < 2; round++) {
            for (int arc = 0; arc < 3000; arc++) {
                ASN1ObjectIdentifier oid = new ASN1ObjectIdentifier("1.3.6." + arc);
                assertThat(Asn1.parse(Asn1.encoded(oid), new Flaws()).oid()).isEqualTo(oid);
            }
        }
    }

    private static Element read(String hex) {
        return Asn1.parse(HexFormat.of().parseHex(hex), new Flaws());
    }

    /** Returns whether the bytes are well formed. */
    private static boolean agree(byte[] bytes) throws IOException {
        ASN1Primitive tree;
        try {
            tree = ASN1Primitive.fromByteArray(bytes);
        } catch (IOException | RuntimeException refused) {
            assertThatThrownBy(() -> Asn1.parse(bytes, new Flaws())).hasMessageContaining(refused.getMessage());
            return false;
        }
        agree(Asn1.parse(bytes, new Flaws()), tree);
        return true;
    }

    private static void agree(Element element, ASN1Encodable tree) throws IOException {
        assertThat(element.encoded()).isEqualTo(tree.toASN1Primitive().getEncoded(ASN1Encoding.DL));
        if (tree instanceof ASN1Sequence sequence) {
            Asn1 fields = Asn1.fields(element, "test");
            assertThat(element.size()).isEqualTo(sequence.size());
            for (ASN1Encodable member : sequence) {
                agree(fields.any("member"), member);
            }
        } else if (tree instanceof ASN1BitString bits) {
            assertThat(element.bits()).isEqualTo(bits.getBytes());
            assertThat(element.bitLength()).isEqualTo(8 * bits.getBytes().length - bits.getPadBits());
        } else if (tree instanceof ASN1Integer integer) {
            assertThat(element.integer()).isEqualTo(integer.getValue());
        } else if (tree instanceof ASN1ObjectIdentifier oid) {
            assertThat(element.oid()).isEqualTo(oid);
        } else if (tree instanceof ASN1OctetString octets) {
            assertThat(element.octets()).isEqualTo(octets.getOctets());
        } else if (tree instanceof ASN1Boolean flag) {
            assertThat(element.isTrue()).isEqualTo(flag.isTrue());
        }
    }

    private static byte[] element(Random random, int depth) {
        boolean constructed = depth > 0 && random.nextInt(3) > 0;
        ByteArrayOutputStream content = new ByteArrayOutputStream();
        for (int i = !constructed && random.nextInt(20) == 0 ? 300 : random.nextInt(3); i > 0; i--) {
            content.writeBytes(constructed ? element(random, depth - 1) : new byte[] {(byte) pick(random, OCTETS)});
        }
        ByteArrayOutputStream whole = new ByteArrayOutputStream();
        whole.write(pick(random, constructed ? CONSTRUCTED : PRIMITIVE));
        if (content.size() > 0xff) {
            whole.write(0x82);
            whole.write(content.size() >> 8);
        } else if (content.size() > 0x7f) {
            whole.write(0x81);
        }
        whole.write(content.size());
        whole.writeBytes(content.toByteArray());
        return whole.toByteArray();
    }

    private static int pick(Random random, int[] among) {
        return among[random.nextInt(among.length)];
    }
}
