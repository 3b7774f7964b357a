package org.rollcall.rpki.object;

import static java.util.Comparator.comparing;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.rollcall.rpki.resource.Family;
import org.rollcall.rpki.resource.IpPrefix;

/** The content of a route origin authorisation (RFC 9582 §4). */
public record Roa(long asn, List<Entry> prefixes) implements Payload {
    /** The canonical order of RFC 9582 §4.3.3. */
    public static final Comparator<Entry> ORDER = comparing((Entry entry) -> entry.prefix.family())
            .thenComparing(entry -> entry.prefix.address())
            .thenComparingInt(entry -> entry.prefix.length())
            .thenComparingInt(Entry::maxLength);

    private static final BigInteger MAPPED_IPV4 = BigInteger.valueOf(0xffff);

    public record Entry(IpPrefix prefix, int maxLength) {}

    static Roa parse(Asn1 fields, ResourceCertificate ee, Flaws flaws) {
        fields.defaultVersion(flaws);
        long asn = ResourcesParser.asNumber(fields, Reason.ROA_AS).longValue();
        Asn1 blocks = fields.sequence("ipAddrBlocks");
        fields.end();
        flaws.require(
                !ee.resources().ipv4().inherit() && !ee.resources().ipv6().inherit(),
                Reason.ROA_EE_RESOURCES,
                "listed addresses",
                "inherit");
        flaws.require(ee.resources().asn().isAbsent(), Reason.ROA_EE_HAS_AS, "no AS resources", "some");
        flaws.require(blocks.hasNext(), Reason.ROA_PREFIX, "an address family", "none");

        List<Entry> prefixes = new ArrayList<>(1);
        Set<Family> families = EnumSet.noneOf(Family.class);
        while (blocks.hasNext()) {
            Asn1 block = blocks.sequence("ROAIPAddressFamily");
            Family family = ResourcesParser.family(block.octets("addressFamily"), Reason.ROA_PREFIX);
            flaws.require(families.add(family), Reason.ROA_FAMILIES, "each family once", family);
            Asn1 addresses = block.sequence("addresses");
            block.end();
            flaws.require(addresses.hasNext(), Reason.ROA_PREFIX, "a prefix", "none");
            while (addresses.hasNext()) {
                Entry entry = entry(addresses.sequence("ROAIPAddress"), family, flaws);
                flaws.require(
                        ee.resources().get(family).contains(entry.prefix.range()),
                        Reason.ROA_EE_RESOURCES,
                        "prefixes within the EE certificate",
                        entry.prefix);
                flaws.require(
                        prefixes.isEmpty() || ORDER.compare(prefixes.get(prefixes.size() - 1), entry) < 0,
                        Reason.ROA_NOT_CANONICAL,
                        "ascending prefixes",
                        entry.prefix);
                prefixes.add(entry);
            }
        }
        ValidatorLimits.ranges(prefixes.size(), flaws);
        return new Roa(asn, List.copyOf(prefixes));
    }

    private static Entry entry(Asn1 fields, Family family, Flaws flaws) {
        IpPrefix prefix = ResourcesParser.prefix(fields.next(Tag.BIT_STRING, "address"), family, Reason.ROA_PREFIX);
        flaws.require(
                family == Family.IPV4 || !prefix.address().shiftRight(32).equals(MAPPED_IPV4),
                Reason.ROA_FAMILIES,
                "no IPv4-mapped prefix",
                prefix);
        if (!fields.hasNext()) {
            return new Entry(prefix, prefix.length());
        }
        BigInteger maxLength = fields.integer("maxLength");
        fields.end();
        if (maxLength.bitLength() > 8
                || maxLength.intValue() < prefix.length()
                || maxLength.intValue() > family.bits()) {
            String wanted = "a maxLength from " + prefix.length() + " to " + family.bits();
            if (maxLength.bitLength() >= Integer.SIZE) {
                throw new Malformed(Reason.ROA_PREFIX, wanted, maxLength);
            }
            flaws.refuse(Reason.ROA_PREFIX, wanted, maxLength);
            return new Entry(prefix, maxLength.intValue());
        }
        flaws.require(
                maxLength.intValue() > prefix.length(),
                Reason.ROA_NOT_CANONICAL,
                "no maxLength where it equals the length",
                prefix);
        return new Entry(prefix, maxLength.intValue());
    }
}
