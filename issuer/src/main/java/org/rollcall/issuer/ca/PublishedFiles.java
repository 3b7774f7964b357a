package org.rollcall.issuer.ca;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.rollcall.issuer.Refusal;
import org.rollcall.rpki.Hash;
import org.rollcall.rpki.KeyId;
import org.rollcall.rpki.Limits;
import org.rollcall.rpki.Uris;
import org.rollcall.rpki.object.Checklist;
import org.rollcall.rpki.object.Manifest;
import org.rollcall.rpki.object.Manifest.FileAndHash;
import org.rollcall.rpki.object.ObjectParser;
import org.rollcall.rpki.object.Reason;
import org.rollcall.rpki.object.ResourceCertificate;
import org.rollcall.rpki.object.RpkiObject;
import org.rollcall.rpki.object.RsaKey;

/** A CA's directory as it is before a new manifest: which files are the CA's own (RFC 6486 §2). */
final class PublishedFiles {
    private final Credentials ca;
    private final RsaKey key;
    private final SortedMap<String, Hash> own = new TreeMap<>();
    private final SortedMap<String, Hash> ofUnknownOrigin = new TreeMap<>();
    private final List<Path> leftovers = new ArrayList<>();
    private final SortedMap<String, byte[]> crls = new TreeMap<>();
    private final SortedMap<String, RpkiObject.Signed> manifests = new TreeMap<>();
    private final Map<String, BigInteger> serials = new TreeMap<>();
    private Optional<ResourceCertificate.Access> access = Optional.empty();
    private boolean shared;

    PublishedFiles(Path directory, Credentials ca) throws IOException {
        this.ca = ca;
        this.key = new RsaKey(ca.certificate().modulus());
        List<Path> files;
        try (Stream<Path> entries = Files.list(directory)) {
            files = entries.filter(Files::isRegularFile).sorted().toList();
        }
        for (Path file : files) {
            if (file.getFileName().toString().startsWith(Durable.TEMPORARY_PREFIX)) {
                leftovers.add(file);
            } else {
                add(file.getFileName().toString(), KeyFiles.read(file));
            }
        }
    }

    private void add(String name, byte[] bytes) {
        RpkiObject object = ObjectParser.detect(name, bytes);
        if (object instanceof RpkiObject.Opaque) {
            ofUnknownOrigin.put(name, Hash.of(bytes));
        } else if (object instanceof RpkiObject.CrlFile file) {
            if (file.crl().issuerKeyId().equals(ca.certificate().keyId())
                    && key.verifies(file.crl().signed())) {
                crls.put(name, bytes);
            } else {
                shared = true;
            }
        } else {
            add(
                    name,
                    bytes,
                    object,
                    object instanceof RpkiObject.Signed signed
                            ? signed.ee()
                            : ((RpkiObject.CertificateFile) object).certificate());
        }
    }

    private void add(String name, byte[] bytes, RpkiObject object, ResourceCertificate certificate) {
        KeyId ours = ca.certificate().keyId();
        if (certificate.keyId().equals(ours) && object instanceof RpkiObject.CertificateFile) {
            return;
        }
        boolean issued = ca.isMultiUse()
                ? certificate.keyId().equals(ours)
                : certificate.issuerKeyId().equals(ours) && key.verifies(certificate.signed());
        if (!issued) {
            shared = true;
            return;
        }
        if (object instanceof RpkiObject.Signed signed && signed.payload() instanceof Manifest) {
            // A number is believed only if the manifest's own signature holds.
            if (signed.flaws().stream()
                    .noneMatch(flaw -> flaw.reason() == Reason.CMS_SIGNATURE || flaw.reason() == Reason.CMS_DIGEST)) {
                manifests.put(name, signed);
                access = Optional.of(certificate.access());
            }
            return;
        }
        if (object instanceof RpkiObject.Signed signed && signed.payload() instanceof Checklist) {
            throw new Refusal(name + ": a checklist must not be published in a repository (RFC 9323 §2)");
        }
        own.put(name, Hash.of(bytes));
        serials.put(name, certificate.serial());
        access = access.or(() -> Optional.of(certificate.access()));
    }

    boolean holdsNothingOwn() {
        return own.isEmpty() && manifests.isEmpty() && crls.isEmpty();
    }

    /** The URIs that this CA's earlier products carry. */
    Optional<ResourceCertificate.Access> access() {
        return access.filter(found -> !found.crl().isEmpty() && !found.issuer().isEmpty());
    }

    SortedMap<String, RpkiObject.Signed> manifests() {
        return manifests;
    }

    SortedMap<String, byte[]> crls() {
        return crls;
    }

    /** The entries of a new manifest, all but its CRL's. */
    List<FileAndHash> entries(String crlName, Set<BigInteger> revoked, Consumer<String> warn) {
        SortedMap<String, Hash> listed = new TreeMap<>(own);
        serials.forEach((name, serial) -> {
            if (revoked.contains(serial)) {
                listed.remove(name);
                warn.accept(name + " is revoked and is not listed; remove it from the directory");
            }
        });
        ofUnknownOrigin.forEach((name, hash) -> {
            if (!name.equals(crlName) && !name.equals(Uris.fileName(ca.manifestUri()))) {
                warn.accept(name + " is no readable RPKI object; "
                        + (shared ? "in a shared directory it is not listed" : "it is listed all the same"));
                if (!shared) {
                    listed.put(name, hash);
                }
            }
        });
        listed.keySet().stream()
                .filter(name -> !Manifest.isLegalName(name))
                .findFirst()
                .ifPresent(name -> {
                    throw new Refusal(
                            name
                                    + ": illegal file name; RFC 9286 §4.2.2 wants letters, digits, - or _, one dot, and three letters");
                });
        if (listed.size() >= Limits.MANIFEST_ENTRIES) {
            throw new Refusal("more than " + Limits.MANIFEST_ENTRIES + " files to list");
        }
        return listed.entrySet().stream()
                .map(file -> new FileAndHash(file.getKey(), file.getValue()))
                .toList();
    }

    /** Temporary files of a run that crashed. */
    void removeLeftovers() throws IOException {
        for (Path file : leftovers) {
            // Another CA's run may be writing in a shared directory just now.
            if (!shared
                    || Files.getLastModifiedTime(file)
                            .toInstant()
                            .isBefore(Instant.now().minusSeconds(60))) {
                Files.deleteIfExists(file);
            }
        }
    }
}
