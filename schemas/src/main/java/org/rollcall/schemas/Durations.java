package org.rollcall.schemas;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Durations as people type them and read them. */
public final class Durations {
    private static final Pattern PART = Pattern.compile(
            "([0-9]{1,9}(?:\\.[0-9]{1,3})?)\\s*(ms|s(?:ec(?:ond)?s?)?|m(?:in(?:ute)?s?)?|h(?:(?:ou)?rs?)?|d(?:ays?)?|w(?:eeks?)?)\\s*");
    private static final Map<Character, Long> MILLIS =
            Map.of('s', 1000L, 'm', 60_000L, 'h', 3_600_000L, 'd', 86_400_000L, 'w', 604_800_000L);

    private Durations() {}

    /** {@code 90s}, {@code 1h30m}, {@code 2 days}; a bare number is seconds. */
    public static Duration parse(String typed) {
        String text = typed.strip().toLowerCase(Locale.ROOT).replaceFirst("^([0-9]+)$", "$1s");
        Matcher part = PART.matcher(text);
        double millis = 0;
        do {
            if (!part.lookingAt()) {
                throw new Failure("'" + typed + "' is not a duration such as 30s, 10m, 2h or 7d");
            }
            millis += Double.parseDouble(part.group(1))
                    * (part.group(2).equals("ms")
                            ? 1
                            : requireNonNull(MILLIS.get(part.group(2).charAt(0))));
        } while (part.region(part.end(), text.length()).regionStart() < text.length());
        return Duration.ofMillis((long) millis);
    }

    /** The two largest units. */
    public static String brief(long seconds) {
        if (seconds < 60) {
            return seconds + " s";
        }
        if (seconds < 3600) {
            return seconds / 60 + " min";
        }
        return seconds < 86_400
                ? seconds / 3600 + " h " + seconds % 3600 / 60 + " min"
                : seconds / 86_400 + " d " + seconds % 86_400 / 3600 + " h";
    }
}
