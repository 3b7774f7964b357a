package org.rollcall.rpki;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

/** Decodes text that people saved: UTF-8 or UTF-16, with or without a byte-order mark. */
public final class TypedText {
    private TypedText() {}

    public static String decode(byte[] bytes) {
        Charset charset = UTF_8;
        if (bytes.length >= 2) {
            if ((bytes[0] == (byte) 0xff && bytes[1] == (byte) 0xfe) || (bytes[0] != 0 && bytes[1] == 0)) {
                charset = StandardCharsets.UTF_16LE;
            } else if ((bytes[0] == (byte) 0xfe && bytes[1] == (byte) 0xff) || (bytes[0] == 0 && bytes[1] != 0)) {
                charset = StandardCharsets.UTF_16BE;
            }
        }
        // Byte-order marks, zero-width and no-break spaces, and DOS's end mark come along when text is pasted.
        return new String(bytes, charset)
                .replaceAll("[\\x{FEFF}\\x{200B}\\x{1A}]", "")
                .replace((char) 0xa0, ' ');
    }
}
