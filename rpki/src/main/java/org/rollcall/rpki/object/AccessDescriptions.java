package org.rollcall.rpki.object;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.ASN1Primitive;
import org.jspecify.annotations.Nullable;
import org.rollcall.rpki.Uris;

/** An AIA or SIA extension: the URIs given for each access method (RFC 6487 §4.8.7, §4.8.8). */
public record AccessDescriptions(Map<ASN1ObjectIdentifier, List<String>> byMethod) {
    public static AccessDescriptions of(@Nullable ASN1Primitive extension) {
        Flaws flaws = new Flaws();
        return of(extension == null ? null : Asn1.parse(Asn1.encoded(extension), flaws), flaws);
    }

    static AccessDescriptions of(@Nullable Element extension, Flaws flaws) {
        Map<ASN1ObjectIdentifier, List<String>> byMethod = new LinkedHashMap<>(4);
        if (extension != null) {
            Asn1 list = Asn1.fields(extension, "information access");
            while (list.hasNext()) {
                Asn1 fields = list.sequence("AccessDescription");
                Locations.add(
                        byMethod.computeIfAbsent(fields.oid("accessMethod"), method -> new ArrayList<>(1)),
                        fields.any("accessLocation"),
                        flaws);
                fields.end();
            }
        }
        return new AccessDescriptions(byMethod);
    }

    static List<String> withScheme(List<String> uris, String scheme) {
        List<String> usable = new ArrayList<>(1);
        for (String uri : uris) {
            Uris.normalise(uri, scheme).ifPresent(usable::add);
        }
        return List.copyOf(usable);
    }

    public boolean has(ASN1ObjectIdentifier method) {
        return byMethod.containsKey(method);
    }

    public List<String> uris(ASN1ObjectIdentifier method, String scheme) {
        return withScheme(byMethod.getOrDefault(method, List.of()), scheme);
    }

    /** The rsync URIs of a method that must have one. */
    List<String> required(ASN1ObjectIdentifier method, String name, Reason reason, Flaws flaws) {
        List<String> uris = uris(method, Uris.RSYNC);
        if (uris.isEmpty()) {
            flaws.add(
                    reason,
                    "an rsync URI for " + name,
                    has(method) ? byMethod.getOrDefault(method, List.of()) : "none");
        }
        flaws.require(
                uris.size() < 2, Reason.LOCATION_REPEATED, "one rsync URI for each access method", name + " again");
        Locations.characters(uris, flaws);
        return uris;
    }

    void allowOnly(Reason reason, Flaws flaws, ASN1ObjectIdentifier... methods) {
        for (ASN1ObjectIdentifier method : byMethod.keySet()) {
            flaws.require(Arrays.asList(methods).contains(method), reason, "only the profile's access methods", method);
        }
    }
}
