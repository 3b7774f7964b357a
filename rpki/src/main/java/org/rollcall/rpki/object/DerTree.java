package org.rollcall.rpki.object;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.URI;
import java.util.Arrays;
import org.bouncycastle.asn1.ASN1Boolean;
import org.bouncycastle.asn1.ASN1EncodableVector;
import org.bouncycastle.asn1.ASN1InputStream;
import org.bouncycastle.asn1.ASN1Integer;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.ASN1Primitive;
import org.bouncycastle.asn1.BERTags;
import org.bouncycastle.asn1.DERBitString;
import org.bouncycastle.asn1.DERIA5String;
import org.bouncycastle.asn1.DERNull;
import org.bouncycastle.asn1.DEROctetString;
import org.bouncycastle.asn1.DERPrintableString;
import org.bouncycastle.asn1.DLSequence;
import org.bouncycastle.asn1.DLSet;
import org.bouncycastle.asn1.DLTaggedObject;
import org.jspecify.annotations.Nullable;

/**
 * Builds Bouncy Castle's tree straight from an array. The library's own reader passes each byte through a stream for each
 * level of nesting, which costs a third of an object's parsing. Whatever is not plain is still left to that reader.
 */
final class DerTree {
    private static final int SEQUENCE = BERTags.CONSTRUCTED | BERTags.SEQUENCE;
    private static final int SET = BERTags.CONSTRUCTED | BERTags.SET;
    private static final int WRAPPER = BERTags.CONSTRUCTED | BERTags.CONTEXT_SPECIFIC;

    // The RPKI's only uses of these two implicit tags.
    private static final int KEY_IDENTIFIER = BERTags.CONTEXT_SPECIFIC;
    private static final int URI = BERTags.CONTEXT_SPECIFIC | 6;

    private final byte[] bytes;
    private final ByteArrayInputStream source;
    private final RecentTrees recent = RecentTrees.own();
    private int at;

    /** One for the whole tree, since the library reads its settings for each. */
    private @Nullable ASN1InputStream library;

    private DerTree(byte[] bytes) {
        this.bytes = bytes;
        source = new ByteArrayInputStream(bytes);
    }

    /** {@link Framing} must have found the bytes to be DER. A context tag around one SEQUENCE comes out as explicit. */
    static ASN1Primitive of(byte[] bytes) throws IOException {
        try {
            return new DerTree(bytes).element();
        } catch (IOException | RuntimeException refused) {
            // For the library's own words.
            return ASN1Primitive.fromByteArray(bytes);
        }
    }

    private ASN1Primitive element() throws IOException {
        int start = at;
        int tag = bytes[at++] & 0xff;
        int end = end();
        if (tag == SEQUENCE) {
            boolean recurs = end - start <= RecentTrees.LONGEST
                    && (start == 0 || (at < end && bytes[at] == BERTags.OBJECT_IDENTIFIER));
            return recurs ? recurring(start, end) : new DLSequence(elements(end));
        }
        if (tag == SET) {
            return new DLSet(elements(end));
        }
        if ((tag & 0xe0) == WRAPPER && holdsOneSequence(end)) {
            return new DLTaggedObject(true, tag & 0x1f, element());
        }
        int from = at;
        at = end;
        return primitive(tag, start, from, end);
    }

    /** An extension's value, or a pair of a type and a value. */
    private ASN1Primitive recurring(int start, int end) throws IOException {
        ASN1Primitive tree = recent.find(bytes, start, end);
        if (tree == null) {
            tree = new DLSequence(elements(end));
            recent.keep(bytes, start, end, tree);
        }
        at = end;
        return tree;
    }

    /** A vector of the right size gives its array away uncopied. */
    private ASN1EncodableVector elements(int end) throws IOException {
        int from = at;
        int count = 0;
        for (; at < end; count++) {
            at++;
            at = end();
        }
        at = from;
        ASN1EncodableVector elements = new ASN1EncodableVector(count);
        while (at < end) {
            elements.add(element());
        }
        return elements;
    }

    private ASN1Primitive primitive(int tag, int start, int from, int end) throws IOException {
        return switch (tag) {
            case BERTags.OCTET_STRING -> new DEROctetString(Arrays.copyOfRange(bytes, from, end));
            case BERTags.OBJECT_IDENTIFIER -> ASN1ObjectIdentifier.fromContents(Arrays.copyOfRange(bytes, from, end));
            case BERTags.INTEGER -> new ASN1Integer(Arrays.copyOfRange(bytes, from, end));
            case BERTags.IA5_STRING -> new DERIA5String(new String(bytes, from, end - from, ISO_8859_1));
            case BERTags.PRINTABLE_STRING -> new DERPrintableString(new String(bytes, from, end - from, ISO_8859_1));
            case BERTags.NULL -> from == end ? DERNull.INSTANCE : byLibrary(start);
            case BERTags.BOOLEAN -> end == from + 1 && bytes[from] == -1 ? ASN1Boolean.TRUE : byLibrary(start);
            case BERTags.BIT_STRING ->
                isPaddedWithZeros(from, end)
                        ? new DERBitString(Arrays.copyOfRange(bytes, from + 1, end), bytes[from])
                        : byLibrary(start);
            case KEY_IDENTIFIER ->
                new DLTaggedObject(false, 0, new DEROctetString(Arrays.copyOfRange(bytes, from, end)));
            case URI -> new DLTaggedObject(false, 6, new DERIA5String(new String(bytes, from, end - from, ISO_8859_1)));
            default -> byLibrary(start);
        };
    }

    /** X.690 §11.2.1. */
    private boolean isPaddedWithZeros(int from, int end) {
        int unused = from < end ? bytes[from] & 0xff : Byte.SIZE;
        return unused == 0 || (unused < Byte.SIZE && from + 1 < end && (bytes[end - 1] & ((1 << unused) - 1)) == 0);
    }

    private ASN1Primitive byLibrary(int start) throws IOException {
        if (library == null) {
            library = new ASN1InputStream(source, bytes.length);
        }
        source.reset();
        source.skipNBytes(start);
        return library.readObject();
    }

    private boolean holdsOneSequence(int end) {
        int from = at;
        boolean one = from < end && bytes[at++] == SEQUENCE && end() == end;
        at = from;
        return one;
    }

    /** Reads a length, and tells where the contents end. */
    private int end() {
        int length = bytes[at++] & 0xff;
        if (length > 0x80) {
            int octets = length - 0x80;
            for (length = 0; octets > 0; octets--) {
                length = length << 8 | (bytes[at++] & 0xff);
            }
        }
        return at + length;
    }
}
