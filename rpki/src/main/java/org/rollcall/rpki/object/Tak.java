package org.rollcall.rpki.object;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rollcall.rpki.KeyId;
import org.rollcall.rpki.Uris;

/** The content of a trust anchor key object (RFC 9691 §2.2). Where it is published is for the judge to check. */
public record Tak(
        Key current, @Nullable Key predecessor, @Nullable Key successor) implements Payload {
    private static final int MAX_CHARACTERS = 32_768;

    /** What a TAL holds: comments, the URIs of a trust anchor's certificate, and its key. */
    public record Key(List<String> comments, List<String> uris, KeyId keyId) {}

    static Tak parse(Asn1 fields, ResourceCertificate ee, Flaws flaws) {
        // The RFC's version has no tag and rpki-client's has one; DER leaves out either.
        fields.defaultVersion(flaws);
        if (fields.nextIs(Tag.INTEGER)) {
            fields.any("version");
            flaws.add(Reason.CONTENT_VERSION, "version 0, left out as the default", "an encoded version");
        }
        Key current = key(fields.any("current"), flaws);
        Key predecessor = optionalKey(fields.optional(0), flaws);
        Key successor = optionalKey(fields.optional(1), flaws);
        fields.end();
        ResourcesParser.inherited(ee.resources(), Reason.TAK_EE_RESOURCES, flaws);
        flaws.require(
                current.keyId.equals(ee.issuerKeyId()),
                Reason.TAK_CURRENT_KEY,
                "the issuer's key " + ee.issuerKeyId() + " as current",
                current.keyId);
        return new Tak(current, predecessor, successor);
    }

    private static @Nullable Key optionalKey(@Nullable Element tagged, Flaws flaws) {
        return tagged == null ? null : key(tagged.explicit(), flaws);
    }

    /** RFC 9691 §2.2.1. */
    private static Key key(Element value, Flaws flaws) {
        Asn1 fields = Asn1.fields(value, "TAKey");
        List<String> comments = strings(fields.sequence("comments"), Tag.UTF8_STRING, "comment");
        // RFC 5198 §2.
        flaws.require(
                comments.stream().flatMapToInt(String::chars).noneMatch(c -> c >= 0x80 && c <= 0x9f),
                Reason.TAK_CONTENT,
                "comments without C1 control characters",
                "one with them");
        List<String> uris = strings(fields.sequence("certificateURIs"), Tag.IA5_STRING, "certificate URI");
        flaws.require(!uris.isEmpty(), Reason.TAK_CONTENT, "a certificate URI", "none");
        for (String uri : uris) {
            flaws.require(
                    Uris.normalise(uri, Uris.RSYNC)
                            .or(() -> Uris.normalise(uri, Uris.HTTPS))
                            .isPresent(),
                    Reason.TAK_CONTENT,
                    "an rsync or https URI",
                    uri);
        }
        Asn1 info = fields.sequence("subjectPublicKeyInfo");
        fields.end();
        Element algorithm = info.any("algorithm");
        byte[] key = PublicKeys.subjectPublicKey(info);
        info.end();
        PublicKeys.modulus(algorithm, key, flaws);
        return new Key(comments, uris, KeyId.ofKey(key));
    }

    private static List<String> strings(Asn1 list, Tag type, String name) {
        List<String> strings = new ArrayList<>();
        int characters = 0;
        while (list.hasNext()) {
            String text = list.next(type, name).text(name);
            strings.add(text);
            characters += text.length() + 1;
            if (characters > MAX_CHARACTERS) {
                throw new Malformed(
                        Reason.LIMIT_EXCEEDED, "at most " + MAX_CHARACTERS + " characters of " + name + "s", "more");
            }
        }
        return List.copyOf(strings);
    }
}
