package org.rollcall.schemas.view;

import static java.util.Comparator.comparing;

import java.util.Comparator;

/** A validated ROA payload. */
public record Vrp(long asn, Prefix prefix, int maxLength) implements Comparable<Vrp> {
    private static final Comparator<Vrp> ORDER =
            comparing(Vrp::prefix).thenComparingInt(Vrp::maxLength).thenComparingLong(Vrp::asn);

    /** Reads what {@link #toString} wrote. */
    public static Vrp parse(String text) {
        String[] parts = text.substring(2).split("[ -]");
        Prefix prefix = Prefix.parse(parts[1]).orElseThrow();
        return new Vrp(
                Long.parseLong(parts[0]), prefix, parts.length > 2 ? Integer.parseInt(parts[2]) : prefix.length());
    }

    @Override
    public int compareTo(Vrp other) {
        return ORDER.compare(this, other);
    }

    @Override
    public String toString() {
        return "AS" + asn + " " + prefix + (maxLength > prefix.length() ? "-" + maxLength : "");
    }
}
