package org.rollcall.issuer;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.security.KeyPair;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1Encoding;
import org.bouncycastle.asn1.ASN1Integer;
import org.bouncycastle.asn1.ASN1Object;
import org.bouncycastle.asn1.ASN1Primitive;
import org.bouncycastle.asn1.ASN1Sequence;
import org.bouncycastle.asn1.BERTags;
import org.bouncycastle.asn1.DERBitString;
import org.bouncycastle.asn1.DERNull;
import org.bouncycastle.asn1.DEROctetString;
import org.bouncycastle.asn1.DERPrintableString;
import org.bouncycastle.asn1.DERSequence;
import org.bouncycastle.asn1.DERTaggedObject;
import org.bouncycastle.asn1.x500.RDN;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x500.style.BCStyle;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.util.BigIntegers;
import org.jspecify.annotations.Nullable;
import org.rollcall.rpki.object.Asn1;
import org.rollcall.rpki.object.Oids;
import org.rollcall.rpki.resource.Family;
import org.rollcall.rpki.resource.Range;
import org.rollcall.rpki.resource.ResourceSet;
import org.rollcall.rpki.resource.Resources;

/** The ASN.1 values that several kinds of object share. */
public final class Der {
    static final AlgorithmIdentifier SHA256 = new AlgorithmIdentifier(Oids.SHA256);
    static final AlgorithmIdentifier SHA256_WITH_RSA = new AlgorithmIdentifier(Oids.SHA256_WITH_RSA, DERNull.INSTANCE);
    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("uuuuMMddHHmmss'Z'").withZone(ZoneOffset.UTC);

    private Der() {}

    /** Leaves out the fields that are null. */
    public static DERSequence sequence(@Nullable ASN1Encodable... fields) {
        return sequence(Arrays.stream(fields).filter(Objects::nonNull));
    }

    public static DERSequence sequence(Stream<? extends ASN1Encodable> items) {
        return new DERSequence(items.toArray(ASN1Encodable[]::new));
    }

    public static byte[] bytes(ASN1Object value) {
        try {
            return value.getEncoded(ASN1Encoding.DER);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static X500Name name(String commonName) {
        return new X500Name(new RDN[] {new RDN(BCStyle.CN, new DERPrintableString(commonName))});
    }

    static ASN1Primitive generalizedTime(long time) {
        return timeValue(BERTags.GENERALIZED_TIME, TIME.format(Instant.ofEpochSecond(time)));
    }

    /** RFC 5280 §4.1.2.5. */
    static ASN1Primitive time(long time) {
        String text = TIME.format(Instant.ofEpochSecond(time));
        return text.compareTo("2050") < 0 ? timeValue(BERTags.UTC_TIME, text.substring(2)) : generalizedTime(time);
    }

    private static ASN1Primitive timeValue(int tag, String text) {
        return Asn1.parse(ByteBuffer.allocate(text.length() + 2)
                .put((byte) tag)
                .put((byte) text.length())
                .put(text.getBytes(US_ASCII))
                .array());
    }

    /** The outer SEQUENCE of a certificate or CRL. */
    static DERSequence signed(ASN1Sequence toBeSigned, KeyPair key) {
        return sequence(toBeSigned, SHA256_WITH_RSA, new DERBitString(Keys.sign(key.getPrivate(), bytes(toBeSigned))));
    }

    static DEROctetString afi(Family family) {
        return new DEROctetString(new byte[] {0, (byte) (family == Family.IPV4 ? 1 : 2)});
    }

    static DERBitString bits(Family family, BigInteger address, int length) {
        byte[] bytes = Arrays.copyOf(BigIntegers.asUnsignedByteArray(family.bits() / 8, address), (length + 7) / 8);
        return new DERBitString(bytes, bytes.length * 8 - length);
    }

    /** RFC 3779 §2.2.3; null if there are no addresses. */
    static @Nullable DERSequence addresses(Resources resources) {
        DERSequence blocks = sequence(Stream.of(Family.IPV4, Family.IPV6)
                .filter(family -> !resources.get(family).isAbsent())
                .map(family ->
                        sequence(afi(family), choice(resources.get(family), range -> addressOrRange(family, range)))));
        return blocks.size() == 0 ? null : blocks;
    }

    /** RFC 3779 §3.2.3; null if there are no AS numbers. */
    static @Nullable DERSequence asNumbers(Resources resources) {
        return resources.asn().isAbsent()
                ? null
                : sequence(new DERTaggedObject(
                        true,
                        0,
                        choice(
                                resources.asn(),
                                range -> range.low().equals(range.high())
                                        ? new ASN1Integer(range.low())
                                        : sequence(new ASN1Integer(range.low()), new ASN1Integer(range.high())))));
    }

    private static ASN1Encodable choice(ResourceSet set, Function<Range, ASN1Encodable> item) {
        return set.inherit() ? DERNull.INSTANCE : sequence(set.ranges().stream().map(item));
    }

    private static ASN1Encodable addressOrRange(Family family, Range range) {
        if (range.hostBits() >= 0) {
            return bits(family, range.low(), family.bits() - range.hostBits());
        }
        // §2.2.3.9: the minimum drops its trailing zeros, and the maximum its trailing ones.
        int zeros = range.low().signum() == 0 ? family.bits() : range.low().getLowestSetBit();
        int ones = range.high().add(BigInteger.ONE).getLowestSetBit();
        return sequence(
                bits(family, range.low(), family.bits() - zeros), bits(family, range.high(), family.bits() - ones));
    }
}
