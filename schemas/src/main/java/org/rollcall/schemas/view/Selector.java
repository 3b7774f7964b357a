package org.rollcall.schemas.view;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A prefix or an AS number that someone asks about.
 *
 * @param prefix null if it is an AS number
 */
public record Selector(@Nullable Prefix prefix, long asn) {
    private static final Pattern AS_NUMBER = Pattern.compile("(?i)(?:ASN?[ -]?)?([0-9]{1,10})");
    private static final Pattern AS_DOT = Pattern.compile("(?i)ASN?[ -]?([0-9]{1,5})\\.([0-9]{1,5})");

    public static Optional<Selector> parse(String typed) {
        String text = typed.strip();
        Matcher plain = AS_NUMBER.matcher(text);
        Matcher dotted = AS_DOT.matcher(text);
        long asn = -1;
        if (plain.matches()) {
            asn = Long.parseLong(plain.group(1));
        } else if (dotted.matches() && Integer.parseInt(dotted.group(2)) < 1 << 16) {
            asn = (Long.parseLong(dotted.group(1)) << 16) + Long.parseLong(dotted.group(2));
        }
        return asn >= 0 && asn < 1L << 32
                ? Optional.of(new Selector(null, asn))
                : Prefix.parse(text.replaceAll(" ?/ ?", "/")).map(prefix -> new Selector(prefix, -1));
    }

    /** A VRP bears on a prefix whether it covers it or lies within it. */
    public boolean matches(Vrp vrp) {
        return prefix == null ? asn == vrp.asn() : prefix.overlaps(vrp.prefix());
    }

    @Override
    public String toString() {
        return prefix == null ? "AS" + asn : prefix.toString();
    }
}
