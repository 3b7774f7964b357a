package org.rollcall.rpki.object;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.HexFormat;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.bouncycastle.asn1.ASN1Encoding;
import org.bouncycastle.asn1.ASN1Primitive;
import org.junit.jupiter.api.Test;

class DerTreeTest {
    private static final int[] PRIMITIVE = {0, 1, 2, 3, 3, 4, 5, 6, 10, 12, 19, 22, 23, 24, 0x80, 0x86};
    private static final int[] CONSTRUCTED = {0x30, 0x30, 0x30, 0x31, 0xa0, 0xa3, 0x61};
    private static final int[] OCTETS = {0, 0, 1, 3, 0x30, 0x7f, 0x80, 0xff};

    private interface Reader {
        ASN1Primitive read(byte[] bytes) throws IOException;
    }

    @Property(tries = 3000, seed = "6488")
    void itBuildsWhatTheLibraryDoesAndRefusesTheSame(@ForAll long seed) {
        byte[] bytes = element(new Random(seed), 4);
        assertThat(Framing.isDer(bytes)).isTrue();
        assertThat(outcome(DerTree::of, bytes)).isEqualTo(outcome(ASN1Primitive::fromByteArray, bytes));
    }

    @Test
    void aTreeIsSharedOnlyByTheVerySameBytes() throws IOException {
        byte[] one = HexFormat.of().parseHex("30080603550403130161");
        byte[] other = HexFormat.of().parseHex("30080603550403130162");

        assertThat((Object) DerTree.of(one)).isSameAs(DerTree.of(one.clone()));
        assertThat(DerTree.of(other).getEncoded()).isEqualTo(other);
        assertThat(DerTree.of(one).getEncoded()).isEqualTo(one);
    }

    @Test
    void everyShortBitStringIsAsTheLibraryReadsIt() {
        for (int contents = 0; contents < 10 << 8; contents++) {
            byte[] bytes = {3, 2, (byte) (contents >> 8), (byte) contents};
            assertThat(outcome(DerTree::of, bytes)).isEqualTo(outcome(ASN1Primitive::fromByteArray, bytes));
        }
    }

    private static String outcome(Reader reader, byte[] bytes) {
        try {
            ASN1Primitive tree = reader.read(bytes);
            return HexFormat.of().formatHex(tree.getEncoded(ASN1Encoding.DL)) + " " + tree.hashCode();
        } catch (IOException | RuntimeException e) {
            return e.toString();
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
