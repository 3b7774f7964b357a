package org.rollcall.rpki.object;

import java.math.BigInteger;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.rollcall.rpki.Hash;
import org.rollcall.rpki.Limits;
import org.rollcall.rpki.Uris;

/** The content of a manifest (RFC 9286 §4.2). */
public record Manifest(BigInteger number, long thisUpdate, long nextUpdate, List<FileAndHash> files)
        implements Payload {
    public static final BigInteger MAX_NUMBER = BigInteger.ONE.shiftLeft(159).subtract(BigInteger.ONE);
    /** IANA's "RPKI Repository Name Schemes". */
    private static final Set<String> REGISTERED =
            Set.of("asa", "ccr", "cdr", "cer", "crl", "gbr", "mft", "roa", "sig", "tak");

    private static final Comparator<Hash> HASH_ORDER = (one, other) ->
            one.a() != other.a() ? Long.compare(one.a(), other.a()) : Arrays.compare(one.bytes(), other.bytes());

    public record FileAndHash(String file, Hash hash) {}

    /** RFC 9286 §4.2.2. */
    public static boolean isLegalName(String name) {
        int dot = name.length() - 4;
        boolean legal = dot > 0 && name.length() <= Limits.FILE_NAME_LENGTH && name.charAt(dot) == '.';
        for (int i = 0; legal && i < name.length(); i++) {
            char c = name.charAt(i);
            legal = i == dot
                    || (c >= 'a' && c <= 'z')
                    || (c >= 'A' && c <= 'Z')
                    || (i < dot && ((c >= '0' && c <= '9') || c == '-' || c == '_'));
        }
        return legal;
    }

    static Manifest parse(Asn1 fields, ResourceCertificate ee, OptionalLong signingTime, Flaws flaws) {
        fields.defaultVersion(flaws);
        BigInteger number = fields.integer("manifestNumber");
        flaws.require(
                number.signum() >= 0 && number.compareTo(MAX_NUMBER) <= 0,
                Reason.MANIFEST_NUMBER,
                "a number from 0 to 2^159-1",
                number);
        long thisUpdate = flaws.part(() -> fields.generalizedTime("thisUpdate"), Salvage.NO_TIME);
        long nextUpdate = flaws.part(() -> fields.generalizedTime("nextUpdate"), Salvage.NO_TIME);
        flaws.require(thisUpdate < nextUpdate, Reason.MANIFEST_TIMES, "thisUpdate before nextUpdate", "it is not");
        ASN1ObjectIdentifier algorithm = fields.oid("fileHashAlg");
        flaws.require(Oids.SHA256.equals(algorithm), Reason.DIGEST_ALGORITHM, "SHA-256", algorithm);
        List<FileAndHash> files = files(fields.next(Tag.SEQUENCE, "fileList"), flaws);
        fields.end(flaws);
        listing(files, ee, flaws);
        flaws.require(
                signingTime.orElse(nextUpdate) <= nextUpdate,
                Reason.MANIFEST_SIGNED_LATE,
                "a signing-time no later than nextUpdate",
                "a later one");

        if (ee.role() == ResourceCertificate.Role.EE) {
            ResourcesParser.inherited(ee.resources(), Reason.MANIFEST_EE_RESOURCES, flaws);
            if (ee.notBefore() != thisUpdate || ee.notAfter() != nextUpdate) {
                boolean covers = ee.notBefore() <= thisUpdate && ee.notAfter() >= nextUpdate;
                flaws.add(
                        covers ? Reason.MANIFEST_EE_TOO_LONG : Reason.MANIFEST_EE_TOO_SHORT,
                        "an EE certificate valid from thisUpdate to nextUpdate",
                        Instant.ofEpochSecond(ee.notBefore()) + " to " + Instant.ofEpochSecond(ee.notAfter()));
            }
        }
        return new Manifest(number, thisUpdate, nextUpdate, files);
    }

    /** What the list as a whole is held to by other validators. */
    private static void listing(List<FileAndHash> files, ResourceCertificate ee, Flaws flaws) {
        ValidatorLimits.files(files.size(), flaws);
        List<String> locations = ee.access().signedObjects();
        String ownName = locations.isEmpty() ? null : Uris.fileName(locations.get(0));
        boolean mayRepeat = mayRepeat(files);
        // Sorted, because whoever makes a manifest chooses its hashes, and so their hash codes.
        Map<Hash, String> byHash = new TreeMap<>(HASH_ORDER);
        String crl = "";
        for (FileAndHash entry : files) {
            String twin = mayRepeat ? byHash.putIfAbsent(entry.hash, entry.file) : null;
            if (twin != null && !twin.equals(entry.file)) {
                flaws.add(Reason.MANIFEST_HASH_REPEATED, "each hash once", "one for " + twin + " and " + entry.file);
            }
            if (entry.file.regionMatches(true, entry.file.length() - 4, ".crl", 0, 4)) {
                if (!crl.isEmpty() && !crl.equals(entry.file)) {
                    flaws.add(Reason.MANIFEST_SECOND_CRL, "one CRL", crl + " and " + entry.file);
                }
                crl = entry.file;
            }
            flaws.require(!entry.file.equals(ownName), Reason.MANIFEST_LISTS_ITSELF, "other files alone", entry.file);
        }
    }

    private static boolean mayRepeat(List<FileAndHash> files) {
        long[] starts = new long[files.size()];
        Arrays.setAll(starts, i -> files.get(i).hash.a());
        Arrays.sort(starts);
        for (int i = 1; i < starts.length; i++) {
            if (starts[i] == starts[i - 1]) {
                return true;
            }
        }
        return false;
    }

    private static List<FileAndHash> files(Element list, Flaws flaws) {
        int size = list.size();
        if (size > Limits.MANIFEST_ENTRIES) {
            throw new Malformed(Reason.LIMIT_EXCEEDED, "at most " + Limits.MANIFEST_ENTRIES + " entries", size);
        }
        List<FileAndHash> files = new ArrayList<>(size);
        Set<String> names = new HashSet<>(size * 3 / 2);
        for (Asn1 entries = Asn1.fields(list, "fileList"); entries.hasNext(); ) {
            Asn1 entry = entries.sequence("FileAndHash");
            String name = entry.next(Tag.IA5_STRING, "file").ascii();
            Element hash = entry.next(Tag.BIT_STRING, "hash");
            entry.end();
            if (name.length() > Limits.FILE_NAME_LENGTH) {
                flaws.refuse(Reason.LIMIT_EXCEEDED, "a file name of at most 255 characters", name.length());
            }
            if (hash.bitLength() != Byte.SIZE * Hash.LENGTH) {
                flaws.refuse(Reason.MANIFEST_HASH, "a hash of 256 bits for " + name, hash.bitLength());
                continue;
            }
            if (flaws.require(
                    isLegalName(name),
                    Reason.MANIFEST_FILE_NAME,
                    "letters, digits, - or _, a dot, three letters",
                    name)) {
                flaws.require(
                        REGISTERED.contains(Uris.extension(name)),
                        Reason.MANIFEST_UNKNOWN_TYPE,
                        "a registered file type",
                        name);
            }
            flaws.require(names.add(name), Reason.MANIFEST_DUPLICATE, "each name once", name);
            files.add(new FileAndHash(name, Hash.fromBytes(hash.bits())));
        }
        return List.copyOf(files);
    }
}
