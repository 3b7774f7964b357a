package org.rollcall.rpki.object;

import java.util.LinkedHashMap;
import java.util.Map;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.jspecify.annotations.Nullable;

/** The extensions of a certificate or CRL. Each is taken once; those left over are unknown. */
final class ExtensionSet {
    private record Entry(boolean critical, byte[] value) {}

    private final Map<ASN1ObjectIdentifier, Entry> entries = new LinkedHashMap<>();
    private final Flaws flaws;

    ExtensionSet(@Nullable Element tagged, Flaws flaws) {
        this.flaws = flaws;
        if (tagged != null) {
            flaws.part(() -> read(tagged));
        }
    }

    private void read(Element tagged) {
        Asn1 list = Asn1.fields(tagged.explicit(), "extensions");
        while (list.hasNext()) {
            Asn1 fields = list.sequence("Extension");
            ASN1ObjectIdentifier id = fields.oid("extnID");
            boolean critical =
                    fields.nextIs(Tag.BOOLEAN) && fields.any("critical").isTrue();
            Entry earlier = entries.put(id, new Entry(critical, fields.octets("extnValue")));
            fields.end();
            flaws.require(earlier == null, Reason.EXTENSION_REPEATED, "each extension once", id);
        }
    }

    @Nullable
    Element take(ASN1ObjectIdentifier id, boolean critical) {
        Entry entry = entries.remove(id);
        if (entry == null) {
            return null;
        }
        if (entry.critical != critical) {
            flaws.add(
                    Reason.EXTENSION_CRITICALITY,
                    "extension " + id + (critical ? " critical" : " not critical"),
                    "the opposite");
        }
        try {
            return Asn1.parse(entry.value, flaws);
        } catch (RuntimeException e) {
            flaws.failed(e);
            return null;
        }
    }

    void refuseRest(Reason ifCritical, Reason otherwise) {
        for (Map.Entry<ASN1ObjectIdentifier, Entry> left : entries.entrySet()) {
            flaws.add(
                    left.getValue().critical ? ifCritical : otherwise, "only the profile's extensions", left.getKey());
        }
    }
}
