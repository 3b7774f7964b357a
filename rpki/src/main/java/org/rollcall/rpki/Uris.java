package org.rollcall.rpki;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** The rsync and HTTPS URIs of the RPKI, in the one form that keys are built from. */
public final class Uris {
    public static final String RSYNC = "rsync://";
    public static final String HTTPS = "https://";
    private static final Pattern AUTHORITY =
            Pattern.compile("([A-Za-z0-9_][A-Za-z0-9._-]*|\\[[0-9A-Fa-f:.]+])(:[0-9]{1,5})?");

    private Uris() {}

    public static boolean hasScheme(String uri, String scheme) {
        return uri.regionMatches(true, 0, scheme, 0, scheme.length());
    }

    /** Lower-cases scheme and host. Empty if the URI has another scheme, no path, or anything unsafe in it. */
    public static Optional<String> normalise(String uri, String scheme) {
        int path = uri.indexOf('/', scheme.length());
        if (!hasScheme(uri, scheme) || path < 0 || uri.length() > Limits.URI_LENGTH) {
            return Optional.empty();
        }
        String authority = uri.substring(scheme.length(), path);
        String rest = uri.substring(path);
        boolean plain = isPlainHost(authority);
        if (!(plain || AUTHORITY.matcher(authority).matches())
                || !isSafePath(rest)
                || (scheme.equals(RSYNC) && !namesOnePlace(rest))) {
            return Optional.empty();
        }
        return Optional.of(plain && uri.startsWith(scheme) ? uri : scheme + authority.toLowerCase(Locale.ROOT) + rest);
    }

    /** Nearly every host is such a name, and each object has several URIs. */
    private static boolean isPlainHost(String authority) {
        for (int i = 0; i < authority.length(); i++) {
            char c = authority.charAt(i);
            if (!((c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') || (i > 0 && (c == '.' || c == '-')))) {
                return false;
            }
        }
        return !authority.isEmpty();
    }

    private static boolean isSafePath(String path) {
        for (char c : path.toCharArray()) {
            if (c <= ' ' || c > '~' || c == '\\') {
                return false;
            }
        }
        return !path.contains("/.")
                || !(path.contains("/../") || path.contains("/./") || path.endsWith("/..") || path.endsWith("/."));
    }

    /** An rsync path becomes a key and a folder, so it has one spelling. What an HTTPS path means is up to its server. */
    private static boolean namesOnePlace(String path) {
        return path.length() > 1 && !path.contains("//");
    }

    /** The URI up to and including its last slash: a file's publication point. */
    public static String directory(String uri) {
        return uri.substring(0, uri.lastIndexOf('/') + 1);
    }

    public static String fileName(String uri) {
        return uri.substring(uri.lastIndexOf('/') + 1);
    }

    public static String extension(String name) {
        return name.substring(name.lastIndexOf('.') + 1);
    }

    /** {@code rsync://host/module/} of a normalised rsync URI. */
    public static String module(String uri) {
        int end = uri.indexOf('/', uri.indexOf('/', RSYNC.length()) + 1);
        return end < 0 ? uri + "/" : uri.substring(0, end + 1);
    }
}
