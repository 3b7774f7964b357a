package org.rollcall.rpki.object;

import java.util.List;
import java.util.regex.Pattern;
import org.rollcall.rpki.Limits;
import org.rollcall.rpki.Uris;

/** What other validators demand of a certificate's locations, even of those that Rollcall has no use for. */
final class Locations {
    private static final int URI_TAG = 6;
    private static final int MAX_URIS = 16;
    private static final String REFUSED_BY_ROUTINATOR = "\"#<>?@[]^`{|}";
    private static final Pattern MANIFEST_NAME = Pattern.compile("[A-Za-z0-9._-]+\\.(?i:mft)");

    private Locations() {}

    /** Adds a GeneralName if it is a URI. */
    static void add(List<String> uris, Element generalName, Flaws flaws) {
        Element name = generalName.asTagged("GeneralName");
        if (!flaws.require(name.hasContextTag(URI_TAG), Reason.LOCATION_FORM, "a URI", "another kind of name")) {
            return;
        }
        String uri = name.ascii();
        flaws.require(
                uri.length() <= Limits.URI_LENGTH && !uri.contains("/.") && uri.indexOf(' ') < 0,
                Reason.LOCATION_FORM,
                "at most 2048 characters, with no space and no dot after a slash",
                uri);
        flaws.require(isAscii(uri), Reason.LOCATION_NOT_ASCII, "printable ASCII", uri);
        // URIs of other schemes must not crowd out the one that is needed.
        if (uris.size() < MAX_URIS || (uris.size() < 2 * MAX_URIS && Uris.hasScheme(uri, Uris.RSYNC))) {
            uris.add(uri);
        }
    }

    private static boolean isAscii(String uri) {
        for (char c : uri.toCharArray()) {
            if (c < ' ' || c > '~') {
                return false;
            }
        }
        return true;
    }

    /** The rsync URIs of one purpose, of which Routinator must be able to read one. */
    static void characters(List<String> uris, Flaws flaws) {
        for (String uri : uris) {
            if (hasOrdinaryCharacters(uri)) {
                return;
            }
        }
        if (!uris.isEmpty()) {
            flaws.add(Reason.LOCATION_CHARACTERS, "an rsync URI with none of " + REFUSED_BY_ROUTINATOR, uris.get(0));
        }
    }

    private static boolean hasOrdinaryCharacters(String uri) {
        for (char c : uri.toCharArray()) {
            if ((c < '-' || c > ':') && (c < 'a' || c > 'z') && REFUSED_BY_ROUTINATOR.indexOf(c) >= 0) {
                return false;
            }
        }
        return true;
    }

    /** RFC 8182 §3.2. Returns the one to fetch, or nothing if the CA is left to rsync. */
    static String notification(List<String> uris, Flaws flaws) {
        flaws.require(uris.size() < 2, Reason.NOTIFY_REPEATED, "one rpkiNotify", "several");
        for (String uri : uris) {
            if (flaws.require(Uris.hasScheme(uri, Uris.HTTPS), Reason.NOTIFY_NOT_HTTPS, "an https URI", uri)) {
                flaws.require(
                        Uris.normalise(uri, Uris.HTTPS).isPresent(),
                        Reason.NOTIFY_UNUSABLE,
                        "an rpkiNotify of a plain host and a path",
                        uri);
            }
        }
        return AccessDescriptions.withScheme(uris, Uris.HTTPS).stream()
                .findFirst()
                .orElse("");
    }

    static void manifestName(String uri, Flaws flaws) {
        String name = Uris.fileName(uri);
        flaws.require(
                MANIFEST_NAME.matcher(name).matches(),
                Reason.MANIFEST_URI_NAME,
                "a name of letters, digits, ., _ and - that ends in .mft",
                name);
    }

    /** RFC 9829 §3.2: the CRL is the one on the manifest, so it lies beside the object. */
    static void crlBeside(String crl, List<String> signedObjects, Flaws flaws) {
        String directory = Uris.directory(crl);
        for (String uri : signedObjects) {
            if (Uris.directory(uri).equals(directory)) {
                return;
            }
        }
        if (!crl.isEmpty() && !signedObjects.isEmpty()) {
            flaws.add(Reason.CRL_ELSEWHERE, "a CRL in " + Uris.directory(signedObjects.get(0)), crl);
        }
    }

    /** Any signedObject URI may name the file (RFC 9981 §4), but rpki-client looks at the first alone. */
    static void namedFirst(String fileName, List<String> signedObjects, Flaws flaws) {
        if (signedObjects.size() > 1
                && signedObjects.stream().map(Uris::fileName).toList().indexOf(fileName) > 0) {
            flaws.add(Reason.LOCATION_NOT_FIRST, fileName + " in the first signedObject URI", signedObjects.get(0));
        }
    }
}
