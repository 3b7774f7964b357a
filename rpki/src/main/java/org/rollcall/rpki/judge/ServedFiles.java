package org.rollcall.rpki.judge;

import java.util.AbstractMap;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.rollcall.rpki.KeyId;
import org.rollcall.rpki.resource.Family;
import org.rollcall.rpki.state.Authority;
import org.rollcall.rpki.state.Content;
import org.rollcall.rpki.state.Issuance;
import org.rollcall.rpki.state.Summary;
import org.rollcall.rpki.state.Usage;

/**
 * What one source serves at a point, with sums that follow each change. A registry's point has tens of thousands of files and
 * changes two or three at a time, so a state that stays in memory is not counted again. To others it is a map that cannot be changed.
 */
public final class ServedFiles extends AbstractMap<String, Summary> {
    private final Map<String, Summary> files;
    private final Map<KeyId, Sums> byIssuer = new HashMap<>(2);
    private long weight;

    /** Of the files that name one key as their issuer. */
    private static final class Sums {
        private int files;
        private int unverified;
        private int roas;
        private long cas;
        private long vrps;
        private long listedRanges;
        private final int[] inheriting = new int[Family.values().length];

        void count(Summary file, int sign) {
            files += sign;
            Issuance issuance = file.issuance();
            unverified += issuance != null && issuance.unverified() != null ? sign : 0;
            if (file.content() instanceof Content.Origins origins) {
                roas += sign;
                vrps += (long) sign * origins.roa().prefixes().size();
            } else if (file.content() instanceof Content.Subject && issuance != null) {
                cas += sign;
                listedRanges += (long) sign * issuance.resources().rangeCount();
                for (Family family : Family.values()) {
                    inheriting[family.ordinal()] +=
                            issuance.resources().get(family).inherit() ? sign : 0;
                }
            }
        }

        Sums copy() {
            Sums copy = new Sums();
            copy.files = files;
            copy.unverified = unverified;
            copy.roas = roas;
            copy.cas = cas;
            copy.vrps = vrps;
            copy.listedRanges = listedRanges;
            System.arraycopy(inheriting, 0, copy.inheriting, 0, inheriting.length);
            return copy;
        }
    }

    private ServedFiles(Map<String, Summary> files) {
        this.files = files;
    }

    /** The sum of the files' {@link Summary#size}. */
    public static long weightOf(Map<String, Summary> files) {
        return files instanceof ServedFiles counted
                ? counted.weight
                : files.values().stream().mapToLong(Summary::size).sum();
    }

    /** It shares the map, so only a {@link #copy} may be changed. */
    static ServedFiles of(Map<String, Summary> files) {
        if (files instanceof ServedFiles counted) {
            return counted;
        }
        ServedFiles counted = new ServedFiles(files);
        files.values().forEach(file -> counted.count(file, 1));
        return counted;
    }

    ServedFiles copy() {
        ServedFiles copy = new ServedFiles(new HashMap<>(files));
        byIssuer.forEach((key, sums) -> copy.byIssuer.put(key, sums.copy()));
        copy.weight = weight;
        return copy;
    }

    /** @param file null to withdraw it */
    void set(String name, @Nullable Summary file) {
        Summary before = file == null ? files.remove(name) : files.put(name, file);
        if (file != null) {
            count(file, 1);
        }
        if (before != null) {
            count(before, -1);
        }
    }

    private void count(Summary file, int sign) {
        weight += sign * file.size();
        Sums sums = byIssuer.computeIfAbsent(file.issuer(), key -> new Sums());
        sums.count(file, sign);
        if (sums.files == 0) {
            byIssuer.remove(file.issuer());
        }
    }

    boolean areAllIssuedBy(KeyId key) {
        return byIssuer.size() == 1 && byIssuer.containsKey(key);
    }

    boolean hasRoas(KeyId key) {
        Sums sums = byIssuer.get(key);
        return sums != null && sums.roas > 0;
    }

    /** How many of the key's signatures wait to be verified. */
    int unverified(KeyId key) {
        Sums sums = byIssuer.get(key);
        return sums == null ? 0 : sums.unverified;
    }

    /** The most that a CA's files could come to. */
    Usage most(Authority authority) {
        Sums sums = byIssuer.get(authority.key());
        if (sums == null) {
            return Usage.NONE;
        }
        long ranges = sums.listedRanges;
        for (Family family : Family.values()) {
            ranges += (long) sums.inheriting[family.ordinal()]
                    * authority.resources().get(family).ranges().size();
        }
        return new Usage(sums.cas, sums.vrps, ranges);
    }

    @Override
    public @Nullable Summary get(Object name) {
        return files.get(name);
    }

    @Override
    public boolean containsKey(Object name) {
        return files.containsKey(name);
    }

    @Override
    public int size() {
        return files.size();
    }

    @Override
    public void forEach(BiConsumer<? super String, ? super Summary> action) {
        files.forEach(action);
    }

    @Override
    public Set<String> keySet() {
        return Collections.unmodifiableSet(files.keySet());
    }

    @Override
    public Collection<Summary> values() {
        return Collections.unmodifiableCollection(files.values());
    }

    @Override
    public Set<Entry<String, Summary>> entrySet() {
        return Collections.unmodifiableMap(files).entrySet();
    }
}
