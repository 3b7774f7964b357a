package org.rollcall.ingest.local;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rollcall.schemas.Failure;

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
        try {
            // A link such as "latest" takes its target's time.
            return Stream.of(source, Files.exists(source) ? source.toRealPath() : source)
                    .flatMap(path -> Stamp.in(String.valueOf(path.getFileName())).stream())
                    .filter(Stamp::exact)
                    .mapToLong(Stamp::seconds)
                    .findFirst();
        } catch (IOException e) {
            throw new Failure(source.toString(), e);
        }
    }

    public String name() {
        return parts.get(0).file.toString();
    }

    long earliest() {
        return stamp == null ? Long.MIN_VALUE : stamp.seconds();
    }
}
