package org.rollcall.ingest.local;

import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.rollcall.rpki.Uris;

/** Tells from a file's path which URI it was fetched from, in any of the layouts that validators and archives use. */
final class Layout {
    private static final Pattern HOST = Pattern.compile(
            "(?i)(([a-z0-9_-]+\\.)+(?!(tal|xml|tar|tgz|zip|bak|old|tmp|orig|json)(:|$))[a-z][a-z-]+|xn--.+|localhost|[0-9]{1,3}(\\.[0-9]{1,3}){3}|\\[[0-9a-f:.]+])(:[0-9]{1,5})?");

    private final Set<String> knownHosts;

    /** Which of a cache's copies a file is in. */
    enum Copy {
        PLAIN,
        /** What rpki-client fetched and did not accept; it overlays the accepted files. */
        STAGED,
        /** The rest are whole views of a point, the most telling last. */
        STORE,
        RSYNC,
        RRDP
    }

    /** @param directory its URI; empty for a place that can hold only a trust anchor's certificate */
    record Place(String directory, Copy copy) {}

    /** @param knownHosts names that are hosts whatever they look like */
    Layout(Set<String> knownHosts) {
        this.knownHosts = knownHosts;
    }

    /** @param folders the directories that lead to a file */
    Place place(List<String> folders) {
        Copy copy = Copy.PLAIN;
        for (int i = 0; i < folders.size(); i++) {
            String folder = folders.get(i);
            switch (folder) {
                case "ta", ".ta", "https", "validated", "__MACOSX" -> {
                    return new Place("", copy);
                }
                case ".rsync" -> copy = Copy.STAGED;
                case "rsync" -> copy = copy == Copy.PLAIN ? Copy.RSYNC : copy;
                case ".rrdp", "store", "rrdp" -> {
                    // The next folder names the repository, and may look like a host.
                    copy = folder.equals("store") ? Copy.STORE : folder.equals("rrdp") ? Copy.RRDP : Copy.STAGED;
                    i++;
                }
                default -> {
                    boolean rrdpHost = i > 0
                            && folders.get(i - 1).equals("unvalidated")
                            && i + 1 < folders.size()
                            && isHost(folders.get(i + 1));
                    if (isHost(folder) && !rrdpHost) {
                        return new Place(Uris.RSYNC + String.join("/", folders.subList(i, folders.size())) + "/", copy);
                    }
                }
            }
        }
        return new Place("", copy);
    }

    boolean isHost(String folder) {
        return knownHosts.contains(folder)
                || (folder.length() < 260 && HOST.matcher(folder).matches());
    }
}
