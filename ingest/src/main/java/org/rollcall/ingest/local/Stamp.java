package org.rollcall.ingest.local;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNullElse;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.rollcall.ingest.Blob;

/**
 * The time that a name or a path gives.
 *
 * @param exact false for a day alone
 */
public record Stamp(long seconds, boolean exact) {
    private static final DateTimeFormatter COMPACT =
            DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss'Z'").withZone(ZoneOffset.UTC);
    private static final Pattern DATE = Pattern.compile(
            "(?<![0-9])((?:19|20|21)[0-9]{2})[-_./]?([01][0-9])[-_./]?([0-3][0-9])(?:[T_ -]?([0-2][0-9])[-:_.h]?([0-5][0-9])(?:[-:_.]?([0-5][0-9]))?(?:\\.[0-9]+(?=[Z+]))?(Z|\\+[0-9]{2}:?[0-9]{2})?)?(?![0-9])");
    private static final Pattern THIS_UPDATE = Pattern.compile("\\x18\\x0f([0-9]{14})Z");

    public static String name(long seconds) {
        return COMPACT.format(Instant.ofEpochSecond(seconds));
    }

    /** The last date in the text; UTC unless it gives an offset. */
    public static Optional<Stamp> in(String text) {
        Stamp found = null;
        for (Matcher date = DATE.matcher(text); date.find(); ) {
            try {
                LocalDateTime time = LocalDateTime.of(
                        number(date, 1),
                        number(date, 2),
                        number(date, 3),
                        number(date, 4),
                        number(date, 5),
                        number(date, 6));
                found = new Stamp(
                        time.toEpochSecond(ZoneOffset.of(requireNonNullElse(date.group(7), "Z"))),
                        date.group(4) != null);
            } catch (DateTimeException notADate) {
                continue;
            }
        }
        return Optional.ofNullable(found);
    }

    private static int number(Matcher date, int group) {
        return Integer.parseInt(requireNonNullElse(date.group(group), "0"));
    }

    /** A manifest's thisUpdate, which is the first GeneralizedTime in it; or 0. It dates a snapshot that has no better date. */
    public static long thisUpdate(Blob manifest) {
        Matcher time = THIS_UPDATE.matcher(
                new String(manifest.bytes(), 0, Math.min(200, manifest.bytes().length), ISO_8859_1));
        return time.find() ? in(time.group(1)).map(Stamp::seconds).orElse(0L) : 0;
    }
}
