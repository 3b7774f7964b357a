package org.rollcall.rpki.judge;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rollcall.rpki.object.Manifest.FileAndHash;
import org.rollcall.rpki.state.Content;
import org.rollcall.rpki.state.Sequence.Delta;
import org.rollcall.rpki.state.Sequence.Superseded;
import org.rollcall.rpki.state.Summary;

/** What one manifest changed against the one before. The first manifest seen changes nothing. */
final class ManifestDiff {
    private static final int SAMPLE = 4;
    private static final int CRL_VERSIONS = 16;
    private static final int FILE_VERSIONS = 512;

    private final List<FileAndHash> added = new ArrayList<>();
    private final List<FileAndHash> removed = new ArrayList<>();
    private final BigInteger previousNumber;
    private final Function<FileAndHash, @Nullable Summary> files;

    ManifestDiff(@Nullable Edition previous, Edition next, Function<FileAndHash, @Nullable Summary> files) {
        this.files = files;
        previousNumber = previous == null ? BigInteger.ZERO : previous.number();
        if (previous != null) {
            Set<FileAndHash> before = new LinkedHashSet<>(previous.content().files());
            next.content().files().stream()
                    .filter(entry -> !before.remove(entry))
                    .forEach(added::add);
            removed.addAll(before);
        }
    }

    /** Every manifest has a new CRL, so that is left out. */
    Delta files() {
        return delta(names(added), names(removed));
    }

    Delta vrps() {
        Set<String> gained = vrps(added);
        // What a file says now is unknown until its listed bytes are served, so nothing counts as lost by it.
        Set<String> unknown = added.stream()
                .filter(entry -> files.apply(entry) == null)
                .map(FileAndHash::file)
                .collect(Collectors.toSet());
        Set<String> lost = vrps(removed.stream()
                .filter(entry -> !unknown.contains(entry.file()))
                .toList());
        return delta(
                gained.stream().filter(vrp -> !lost.contains(vrp)).toList(),
                lost.stream().filter(vrp -> !gained.contains(vrp)).toList());
    }

    /** CRLs are counted apart, or routine reissues would push every other file out. */
    List<Superseded> supersede(List<Superseded> earlier) {
        List<Superseded> all = new ArrayList<>(earlier);
        removed.forEach(entry -> all.add(new Superseded(entry.hash().a(), previousNumber, isCrl(entry))));
        List<Superseded> crls = all.stream().filter(Superseded::crl).toList();
        List<Superseded> others = all.stream().filter(old -> !old.crl()).toList();
        return Stream.concat(
                        crls.stream().skip(Math.max(0, crls.size() - CRL_VERSIONS)),
                        others.stream().skip(Math.max(0, others.size() - FILE_VERSIONS)))
                .toList();
    }

    private static boolean isCrl(FileAndHash entry) {
        return entry.file().endsWith(".crl");
    }

    private static List<String> names(List<FileAndHash> entries) {
        return entries.stream()
                .filter(entry -> !isCrl(entry))
                .map(FileAndHash::file)
                .toList();
    }

    private Set<String> vrps(List<FileAndHash> entries) {
        Set<String> vrps = new TreeSet<>();
        for (FileAndHash entry : entries) {
            Summary summary = files.apply(entry);
            if (summary != null && summary.content() instanceof Content.Origins origins) {
                origins.roa()
                        .prefixes()
                        .forEach(p -> vrps.add("AS" + origins.roa().asn() + " " + p.prefix()
                                + (p.maxLength() > p.prefix().length() ? "-" + p.maxLength() : "")));
            }
        }
        return vrps;
    }

    private static Delta delta(List<String> plus, List<String> minus) {
        return plus.isEmpty() && minus.isEmpty()
                ? Delta.NONE
                : new Delta(
                        plus.size(),
                        minus.size(),
                        Stream.concat(
                                        minus.stream().limit(SAMPLE).map(item -> "-" + item),
                                        plus.stream().limit(SAMPLE).map(item -> "+" + item))
                                .toList());
    }
}
