package org.rollcall.rpki.object;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rollcall.rpki.Hash;
import org.rollcall.rpki.Limits;
import org.rollcall.rpki.resource.Resources;

/** The content of an RPKI Signed Checklist (RFC 9323 §4). */
public record Checklist(Resources resources, List<Entry> entries) implements Payload {
    private static final Pattern PORTABLE_NAME = Pattern.compile("[A-Za-z0-9._-]+");

    /** A name is never used as a path: {@code ..} is a legal one. */
    public record Entry(@Nullable String fileName, Hash hash) {}

    /** RFC 9323 §4.4.1. */
    public static boolean isLegalName(String name) {
        return PORTABLE_NAME.matcher(name).matches();
    }

    static Checklist parse(Asn1 fields, ResourceCertificate ee, Flaws flaws) {
        fields.defaultVersion(flaws);
        Asn1 block = fields.sequence("resources");
        Element asNumbers = block.optional(0);
        Element addresses = block.optional(1);
        block.end();
        Resources resources = ResourcesParser.parse(
                addresses == null ? null : addresses.explicit(),
                asNumbers == null ? null : asNumbers.explicit(),
                flaws);
        flaws.require(!resources.inheritsAny(), Reason.CHECKLIST_RESOURCES, "listed resources", "inherit");
        Resources held = ee.resources();
        boolean inherits = (asNumbers != null && held.asn().inherit())
                || (addresses != null && (held.ipv4().inherit() || held.ipv6().inherit()));
        flaws.require(
                !inherits, Reason.CHECKLIST_EE_RESOURCES, "an EE certificate that lists its resources", "inherit");
        resources
                .firstOutside(held)
                .ifPresent(outside ->
                        flaws.add(Reason.CHECKLIST_EE_RESOURCES, "resources within " + held.brief(), outside));
        SignedData.sha256(fields.any("digestAlgorithm"), flaws);
        List<Entry> entries = entries(fields.next(Tag.SEQUENCE, "checkList"), flaws);
        fields.end();
        ValidatorLimits.files(entries.size(), flaws);
        return new Checklist(resources, entries);
    }

    private static List<Entry> entries(Element list, Flaws flaws) {
        if (list.size() == 0 || list.size() > Limits.MANIFEST_ENTRIES) {
            throw new Malformed(Reason.CHECKLIST_ENTRIES, "1 to " + Limits.MANIFEST_ENTRIES + " entries", list.size());
        }
        List<Entry> entries = new ArrayList<>();
        Set<Object> seen = new HashSet<>();
        for (Asn1 members = Asn1.fields(list, "checkList"); members.hasNext(); ) {
            Asn1 fields = members.sequence("FileNameAndHash");
            String name = fields.nextIs(Tag.IA5_STRING) ? fields.any("fileName").ascii() : null;
            byte[] value = fields.octets("hash");
            fields.end();
            if (value.length != Hash.LENGTH) {
                throw new Malformed(Reason.CHECKLIST_ENTRIES, "a hash of 32 octets", value.length);
            }
            Hash hash = Hash.fromBytes(value);
            if (name == null) {
                flaws.require(seen.add(hash), Reason.CHECKLIST_ENTRIES, "each nameless hash once", hash);
            } else {
                flaws.require(
                        isLegalName(name), Reason.CHECKLIST_ENTRIES, "a name of letters, digits, ., _ and -", name);
                flaws.require(seen.add(name), Reason.CHECKLIST_ENTRIES, "each name once", name);
            }
            entries.add(new Entry(name, hash));
        }
        return List.copyOf(entries);
    }
}
