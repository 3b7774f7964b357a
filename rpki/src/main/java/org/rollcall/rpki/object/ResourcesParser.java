package org.rollcall.rpki.object;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rollcall.rpki.resource.Family;
import org.rollcall.rpki.resource.IpPrefix;
import org.rollcall.rpki.resource.Range;
import org.rollcall.rpki.resource.ResourceSet;
import org.rollcall.rpki.resource.Resources;

/** Reads the two extensions of RFC 3779, as RFC 6487 §4.8.10 and §4.8.11 narrow them. */
final class ResourcesParser {
    private ResourcesParser() {}

    static Resources parse(@Nullable Element addresses, @Nullable Element asNumbers, Flaws flaws) {
        flaws.require(addresses != null || asNumbers != null, Reason.RESOURCES, "IP or AS resources", "neither");
        Map<Family, ResourceSet> sets = new EnumMap<>(Family.class);
        if (addresses != null) {
            Asn1 blocks = Asn1.fields(addresses, "IPAddrBlocks");
            flaws.require(blocks.hasNext(), Reason.RESOURCES, "an address family", "none");
            while (blocks.hasNext()) {
                Asn1 block = blocks.sequence("IPAddressFamily");
                Family family = family(block.octets("addressFamily"), Reason.RESOURCES);
                flaws.require(
                        !sets.containsKey(family) && !sets.containsKey(Family.IPV6),
                        Reason.RESOURCES_NOT_CANONICAL,
                        "each family once, IPv4 first",
                        "another order");
                sets.put(family, choice(block.any("ipAddressChoice"), family, flaws));
                block.end();
            }
        }
        if (asNumbers != null) {
            Asn1 identifiers = Asn1.fields(asNumbers, "ASIdentifiers");
            sets.put(Family.ASN, choice(identifiers.explicit(0, "asnum"), Family.ASN, flaws));
            flaws.require(!identifiers.hasNext(), Reason.RESOURCES, "no routing domain identifiers", "some");
        }
        Resources resources = Resources.of(family -> sets.getOrDefault(family, ResourceSet.NONE));
        int asRanges = resources.asn().ranges().size();
        ValidatorLimits.ranges(Math.max(asRanges, resources.rangeCount() - asRanges), flaws);
        return resources;
    }

    /** Where an EE certificate must inherit, one extension is enough for the RFCs, but not for rpki-client. */
    static void inherited(Resources resources, Reason otherwise, Flaws flaws) {
        if (resources.rangeCount() > 0) {
            flaws.add(otherwise, "inherit", resources.brief());
        } else if (resources.asn().inherit()
                != (resources.ipv4().inherit() || resources.ipv6().inherit())) {
            flaws.add(
                    Reason.EE_INHERITS_PARTLY,
                    "both the IP and the AS extension, as inherit",
                    resources.asn().inherit() ? "no IP extension" : "no AS extension");
        }
    }

    static Family family(byte[] afi, Reason reason) {
        if (afi.length != 2 || afi[0] != 0 || (afi[1] != 1 && afi[1] != 2)) {
            throw new Malformed(
                    reason,
                    "address family 0001 or 0002, with no SAFI",
                    HexFormat.of().formatHex(afi, 0, Math.min(afi.length, 8)));
        }
        return afi[1] == 1 ? Family.IPV4 : Family.IPV6;
    }

    static IpPrefix prefix(Element address, Family family, Reason reason) {
        if (address.bitLength() > family.bits()) {
            throw new Malformed(reason, "at most " + family.bits() + " address bits", address.bitLength());
        }
        return new IpPrefix(
                family, new BigInteger(1, Arrays.copyOf(address.bits(), family.bits() / 8)), address.bitLength());
    }

    static BigInteger asNumber(Asn1 fields, Reason reason) {
        BigInteger number = fields.integer("AS number");
        if (number.signum() < 0 || number.bitLength() > Family.ASN.bits()) {
            throw new Malformed(reason, "an AS number from 0 to 4294967295", number);
        }
        return number;
    }

    private static ResourceSet choice(Element value, Family family, Flaws flaws) {
        if (value.is(Tag.NULL)) {
            return ResourceSet.INHERIT;
        }
        Asn1 list = Asn1.fields(value, "a resource list");
        flaws.require(list.hasNext(), Reason.RESOURCES, "resources or inherit", "an empty list");
        List<Range> ranges = new ArrayList<>(1);
        boolean canonical = true;
        while (list.hasNext()) {
            Range range = family == Family.ASN ? asRange(list, flaws) : addressRange(list, family, flaws);
            if (range.low().compareTo(range.high()) > 0
                    || (!ranges.isEmpty()
                            && range.low()
                                            .compareTo(ranges.get(ranges.size() - 1)
                                                    .high()
                                                    .add(BigInteger.ONE))
                                    <= 0)) {
                flaws.add(Reason.RESOURCES_NOT_CANONICAL, "ascending blocks that do not touch", range.format(family));
                canonical = false;
            }
            ranges.add(range);
        }
        return canonical ? new ResourceSet(false, List.copyOf(ranges)) : ResourceSet.of(ranges);
    }

    private static Range asRange(Asn1 list, Flaws flaws) {
        if (list.nextIs(Tag.INTEGER)) {
            BigInteger number = asNumber(list, Reason.RESOURCES);
            flaws.require(number.signum() > 0, Reason.AS_RESOURCES_FORM, "AS0 only within a range", "it alone");
            return new Range(number, number);
        }
        Asn1 pair = list.sequence("ASRange");
        Range range = new Range(asNumber(pair, Reason.RESOURCES), asNumber(pair, Reason.RESOURCES));
        pair.end();
        flaws.require(
                !range.low().equals(range.high()),
                Reason.AS_RESOURCES_FORM,
                "a range of several AS numbers",
                range.low());
        return range;
    }

    private static Range addressRange(Asn1 list, Family family, Flaws flaws) {
        if (list.nextIs(Tag.BIT_STRING)) {
            return block(list, family);
        }
        Asn1 pair = list.sequence("IPAddressRange");
        Range range = new Range(block(pair, family).low(), block(pair, family).high());
        pair.end();
        if (range.hostBits() >= 0) {
            flaws.add(Reason.RESOURCES_NOT_CANONICAL, "the prefix " + range.format(family), "it as a range");
        }
        return range;
    }

    private static Range block(Asn1 fields, Family family) {
        return prefix(fields.next(Tag.BIT_STRING, "IPAddress"), family, Reason.RESOURCES)
                .range();
    }
}
