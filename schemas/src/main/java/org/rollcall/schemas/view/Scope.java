package org.rollcall.schemas.view;

import java.util.List;

/**
 * The repositories or CAs that an operator limits monitoring to. What lies above and below them is monitored too.
 *
 * @param entries host names, beginnings of URIs, or key identifiers; none means everything
 */
public record Scope(List<String> entries) {
    public static final Scope ALL = new Scope(List.of());

    public boolean isAll() {
        return entries.isEmpty();
    }

    public boolean names(String point, String repository, String keyId) {
        return entries.stream()
                .anyMatch(entry -> entry.contains("://")
                        ? begins(point, entry) || begins(repository, entry)
                        : keyId.equalsIgnoreCase(entry.replace(":", ""))
                                || isHost(point, entry)
                                || isHost(repository, entry));
    }

    public boolean names(Ca ca) {
        return names(ca.point(), ca.repository(), ca.keyId());
    }

    /** The entries that name no CA of the tree. Such a one is most likely mistyped, and would hide every alert. */
    public List<String> unmatched(CaTree tree) {
        return entries.stream()
                .filter(entry -> {
                    Scope one = new Scope(List.of(entry));
                    return tree.all().stream().noneMatch(one::names);
                })
                .toList();
    }

    private static boolean begins(String uri, String start) {
        return uri.equals(start) || uri.startsWith(start.endsWith("/") ? start : start + "/");
    }

    private static boolean isHost(String uri, String host) {
        int start = uri.indexOf("://") + 3;
        return start > 2
                && (uri.regionMatches(true, start, host + "/", 0, host.length() + 1)
                        || uri.regionMatches(true, start, host + ":", 0, host.length() + 1));
    }
}
