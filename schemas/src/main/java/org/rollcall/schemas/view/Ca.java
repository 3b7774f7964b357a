package org.rollcall.schemas.view;

import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;
import org.rollcall.schemas.AvroCodec;
import org.rollcall.schemas.avro.AspaRecord;
import org.rollcall.schemas.avro.CaStatus;
import org.rollcall.schemas.avro.Standing;

/** One CA in the tree: the fields that are walked or searched, with the rest of its status kept encoded. */
public final class Ca {
    private static final AvroCodec<CaStatus> CODEC = new AvroCodec<>(CaStatus.getClassSchema());

    private static final OneCopy<byte[]> ENCODED = new OneCopy<>(Arrays::equals);

    private final String id;
    private final String trustAnchor;
    private final String repository;
    private final String issuer;
    private final List<String> otherIssuers;
    private final Standing standing;
    private final long usableUntil;
    private final boolean hasFindings;
    private final boolean hasUnused;
    private final List<Path> paths;
    private final List<Long> customers;
    private final byte[] encoded;

    /** One of its certificates, under one of its issuer's. */
    public record Path(
            String issuer, String trustAnchor, long lineage, long issuerLineage, long notBefore, long notAfter) {}

    public Ca(CaStatus status) {
        hasUnused = status.getHasUnused();
        customers = List.copyOf(
                status.getAspas().stream().map(AspaRecord::getCustomer).toList());
        paths = status.getPaths().stream()
                .map(path -> new Path(
                        path.getIssuer().intern(),
                        path.getTrustAnchor().intern(),
                        path.getLineage(),
                        path.getIssuerLineage(),
                        path.getNotBefore(),
                        path.getNotAfter()))
                .toList();
        id = status.getId().intern();
        trustAnchor = status.getTrustAnchor().intern();
        repository = status.getRepository().intern();
        issuer = status.getIssuer().intern();
        otherIssuers = List.copyOf(status.getOtherIssuers());
        standing = status.getStanding();
        usableUntil = status.getUsableUntil();
        hasFindings = !status.getFindings().isEmpty();
        byte[] bytes = CODEC.encode(status);
        CRC32C digest = new CRC32C();
        digest.update(bytes);
        encoded = ENCODED.share(bytes, digest.getValue());
    }

    /** A status that says nothing but how the CA stands. */
    public static CaStatus blank(String id, Standing standing) {
        return new CaStatus(
                id,
                pointOf(id),
                id.substring(id.lastIndexOf('#') + 1),
                "",
                "",
                "",
                "",
                List.of(),
                standing,
                "",
                "",
                0L,
                0L,
                0,
                List.of(),
                "",
                0L,
                0L,
                "",
                "",
                List.of(),
                List.of(),
                List.of(),
                false,
                List.of(),
                0,
                List.of(),
                "",
                List.of(),
                null);
    }

    public String id() {
        return id;
    }

    public String point() {
        return pointOf(id);
    }

    public static String pointOf(String id) {
        return id.substring(0, id.lastIndexOf('#'));
    }

    /** What the VRPs of a CA's invalid and unlisted ROAs are filed under. */
    public static String unusedId(String id) {
        return id + "!";
    }

    /** The AS numbers for which it has ASPAs. */
    public List<Long> customers() {
        return customers;
    }

    public boolean hasUnused() {
        return hasUnused;
    }

    /** None for a TAL, for a removed CA, and in format 1. */
    public List<Path> paths() {
        return paths;
    }

    public String keyId() {
        return id.substring(id.lastIndexOf('#') + 1);
    }

    public String trustAnchor() {
        return trustAnchor;
    }

    public String repository() {
        return repository;
    }

    public String issuer() {
        return issuer;
    }

    public List<String> otherIssuers() {
        return otherIssuers;
    }

    public Standing standing() {
        return standing;
    }

    public long usableUntil() {
        return usableUntil;
    }

    public boolean hasFindings() {
        return hasFindings;
    }

    /** A TAL, at the root of its tree. */
    public boolean isLocator() {
        return issuer.isEmpty();
    }

    /** A CA, and one that has a valid certificate. */
    public boolean isCertified() {
        return !isLocator() && standing != Standing.REMOVED;
    }

    public boolean hasUsableCopy() {
        return standing == Standing.CURRENT || standing == Standing.CACHED || standing == Standing.WARNED;
    }

    public CaStatus status() {
        return CODEC.decode(encoded);
    }

    public boolean sameAs(@Nullable Ca other) {
        return other != null && Arrays.equals(encoded, other.encoded);
    }
}
