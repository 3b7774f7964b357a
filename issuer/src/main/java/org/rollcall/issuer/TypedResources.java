package org.rollcall.issuer;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.bouncycastle.asn1.ASN1OctetString;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.util.IPAddress;
import org.rollcall.rpki.resource.Family;
import org.rollcall.rpki.resource.IpPrefix;
import org.rollcall.rpki.resource.Range;
import org.rollcall.rpki.resource.ResourceSet;
import org.rollcall.rpki.resource.Resources;

/** Reads prefixes, ranges, addresses and AS numbers as people type them. */
public final class TypedResources {
    private static final Pattern AS_NUMBER = Pattern.compile("(?:AS)?([0-9]{1,10})|AS([0-9]{1,5})\\.([0-9]{1,5})");

    private record Value(Family family, BigInteger number) {}

    private TypedResources() {}

    public static Resources parse(String... texts) {
        String joined = String.join(",", texts)
                .toUpperCase(Locale.ROOT)
                .replaceAll("[\\p{Pd}]", "-")
                .replaceAll("\\h*([-/])\\h*", "$1")
                .replaceAll("ASN?[\\h-]*", "AS");
        Map<Family, List<Range>> ranges = new EnumMap<>(Family.class);
        for (String item : joined.split("[,;\\s\\h]+")) {
            if (item.contains("/")) {
                IpPrefix prefix = prefix(item);
                ranges.computeIfAbsent(prefix.family(), family -> new ArrayList<>())
                        .add(prefix.range());
            } else if (!item.isEmpty()) {
                String[] ends = item.split("-", 2);
                Value low = value(ends[0], item);
                Value high = value(ends[ends.length - 1], item);
                if (low.family != high.family || low.number.compareTo(high.number) > 0) {
                    throw new Refusal(item + ": a range runs upwards, within one family");
                }
                ranges.computeIfAbsent(low.family, family -> new ArrayList<>()).add(new Range(low.number, high.number));
            }
        }
        return Resources.of(family -> ResourceSet.of(ranges.getOrDefault(family, List.of())));
    }

    public static IpPrefix prefix(String text) {
        String[] parts = text.split("/", 2);
        Value address = value(parts[0], text);
        int bits = address.family.bits();
        if (address.family == Family.ASN
                || parts.length < 2
                || !parts[1].matches("[0-9]{1,3}")
                || Integer.parseInt(parts[1]) > bits) {
            throw new Refusal(text + ": not a prefix");
        }
        int length = Integer.parseInt(parts[1]);
        IpPrefix prefix = new IpPrefix(
                address.family, address.number.shiftRight(bits - length).shiftLeft(bits - length), length);
        if (!prefix.address().equals(address.number)) {
            throw new Refusal(text + ": host bits are set; did you mean " + prefix + "?");
        }
        return prefix;
    }

    private static Value value(String text, String item) {
        Matcher as = AS_NUMBER.matcher(text);
        if (as.matches() && (as.group(1) != null || Integer.parseInt(as.group(3)) < 1 << 16)) {
            long number = as.group(1) != null
                    ? Long.parseLong(as.group(1))
                    : (Long.parseLong(as.group(2)) << 16) + Long.parseLong(as.group(3));
            if (number < 1L << 32) {
                return new Value(Family.ASN, BigInteger.valueOf(number));
            }
        } else if (IPAddress.isValid(text)) {
            byte[] octets = ASN1OctetString.getInstance(new GeneralName(GeneralName.iPAddress, text).getName())
                    .getOctets();
            return new Value(octets.length == 4 ? Family.IPV4 : Family.IPV6, new BigInteger(1, octets));
        }
        throw new Refusal(item + ": not a prefix, an address, a range or an AS number");
    }
}
