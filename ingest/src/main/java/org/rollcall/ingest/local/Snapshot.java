package org.rollcall.ingest.local;

import java.nio.file.Path;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * The state of the repositories at one time, or one RRDP delta.
 *
 * @param stamp null if only its manifests can date it
 */
public record Snapshot(List<Part> parts, @Nullable Stamp stamp, boolean delta) {
    /** @param folder in an archive of several dates, the folder with this one's members; else empty */
    record Part(Path file, List<String> folder) {}

    public static Snapshot of(Path source, long time) {
        return new Snapshot(List.of(new Part(source, List.of())), new Stamp(time, true), false);
    }

    /** The time that a source's own name gives, if it has one. */
    public static OptionalLong timeInName(Path source) {
        return Stamp.in(String.valueOf(source.toAbsolutePath().normalize().getFileName())).filter(Stamp::exact).stream()
                .mapToLong(Stamp::seconds)
                .findFirst();
    }

    public String name() {
        return parts.get(0).file.toString();
    }

    long earliest() {
        return stamp == null ? Long.MIN_VALUE : stamp.seconds();
    }
}
