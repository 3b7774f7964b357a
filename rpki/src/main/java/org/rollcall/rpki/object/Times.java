package org.rollcall.rpki.object;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.Month;
import java.time.ZoneOffset;

/**
 * Reads the one form of each time that RFC 5280 §4.1.2.5 allows. Bouncy Castle's own conversion builds a SimpleDateFormat for
 * each value, and accepts others.
 */
final class Times {
    /** MMDDHHMMSSZ. */
    private static final int AFTER_YEAR = 11;

    private Times() {}

    /** Whether it has that form, and is a second that every year has. */
    static boolean isOrdinary(boolean utc, byte[] bytes, int from, int end) {
        if (!hasForm(utc, bytes, from, end) || !isDigits(bytes, from, end - 1)) {
            return false;
        }
        int at = end - AFTER_YEAR;
        int month = two(bytes, at);
        int day = two(bytes, at + 2);
        return month >= 1
                && month <= 12
                && day >= 1
                && day <= Month.of(month).minLength()
                && two(bytes, at + 4) < 24
                && two(bytes, at + 6) < 60
                && two(bytes, at + 8) < 60;
    }

    /** @param utc whether it is a UTCTime, rather than a GeneralizedTime */
    static long seconds(boolean utc, byte[] text, String field) {
        if (!hasForm(utc, text, 0, text.length)) {
            throw wrong(field + " in UTC, to the second", text);
        }
        if (!isDigits(text, 0, text.length - 1)) {
            throw wrong(field + " as a real date", text);
        }
        int at = text.length - AFTER_YEAR;
        try {
            return LocalDateTime.of(
                            100 * (utc ? century(text) : two(text, 0)) + two(text, at - 2),
                            two(text, at),
                            two(text, at + 2),
                            two(text, at + 4),
                            two(text, at + 6),
                            two(text, at + 8))
                    .toEpochSecond(ZoneOffset.UTC);
        } catch (DateTimeException e) {
            throw wrong(field + " as a real date", text);
        }
    }

    private static boolean hasForm(boolean utc, byte[] bytes, int from, int end) {
        return end - from == (utc ? 2 : 4) + AFTER_YEAR && bytes[end - 1] == 'Z';
    }

    private static int century(byte[] utcTime) {
        return utcTime[0] < '5' ? 20 : 19;
    }

    private static Malformed wrong(String wanted, byte[] text) {
        return new Malformed(Reason.TIME_ENCODING, wanted, new String(text, ISO_8859_1));
    }

    private static boolean isDigits(byte[] bytes, int from, int end) {
        for (int i = from; i < end; i++) {
            if (bytes[i] < '0' || bytes[i] > '9') {
                return false;
            }
        }
        return true;
    }

    private static int two(byte[] digits, int at) {
        return 10 * (digits[at] - '0') + digits[at + 1] - '0';
    }
}
