package org.rollcall.schemas.view;

/** A validated ROA payload. */
public record Vrp(long asn, Prefix prefix, int maxLength) implements Comparable<Vrp> {

    /** Reads what {@link #toString} wrote. */
    public static Vrp parse(String text) {
        String[] parts = text.substring(2).split("[ -]");
        Prefix prefix = Prefix.parse(parts[1]).orElseThrow();
        return new Vrp(
                Long.parseLong(parts[0]), prefix, parts.length > 2 ? Integer.parseInt(parts[2]) : prefix.length());
    }

    @Override
    public int compareTo(Vrp other) {
        int order = prefix.compareTo(other.prefix);
        if (order != 0) {
            return order;
        }
        return maxLength != other.maxLength
                ? Integer.compare(maxLength, other.maxLength)
                : Long.compare(asn, other.asn);
    }

    @Override
    public String toString() {
        return "AS" + asn + " " + prefix + (maxLength > prefix.length() ? "-" + maxLength : "");
    }
}
