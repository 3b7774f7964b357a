package org.rollcall.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Optional;
import org.rollcall.rpki.Uris;

/** The URIs under which files enter the log. */
public final class Names {
    private Names() {}

    /** Percent-encodes what a URI cannot hold, so that an oddly named file is reported rather than dropped. */
    public static Optional<String> fileUri(String raw) {
        return Uris.normalise(raw, Uris.RSYNC)
                .or(() -> Uris.normalise(encode(raw), Uris.RSYNC))
                .filter(uri -> !uri.endsWith("/"));
    }

    private static String encode(String text) {
        StringBuilder safe = new StringBuilder();
        for (byte b : text.getBytes(UTF_8)) {
            safe.append(b <= ' ' || b > '~' || b == '\\' ? String.format("%%%02X", b) : Character.toString(b));
        }
        return safe.toString();
    }

    /** The host of a normalised URI, without its port or brackets. */
    public static String host(String uri) {
        return authority(uri).replaceFirst(":[0-9]+$", "").replaceAll("[\\[\\]]", "");
    }

    public static String authority(String uri) {
        return uri.split("/", 4)[2];
    }
}
