package org.rollcall.validator;

import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.rollcall.rpki.Hash;
import org.rollcall.rpki.state.FileChange;
import org.rollcall.rpki.state.Summary;
import org.rollcall.schemas.avro.FetchEnd;
import org.rollcall.schemas.avro.FetchKind;
import org.rollcall.schemas.avro.FileRecord;

/** What the ends of fetches tell the judge. Both engines go by this. */
public final class Sources {
    private Sources() {}

    /** Two ingest copies may disagree about the time, so it goes back only when an end says that the clock was set. */
    public static long advance(long time, FetchEnd end) {
        return Math.max(time, end.getObserved());
    }

    /** Whether the source's content is now known up to the fetch's start. */
    public static boolean succeeded(FetchEnd end) {
        return end.getKind() == FetchKind.CHANGES
                || end.getKind() == FetchKind.COMPLETE
                || end.getKind() == FetchKind.BASELINE;
    }

    /** Whether every file of the source that the fetch did not name is gone. */
    public static boolean replacesAll(FetchEnd end) {
        return end.getKind() == FetchKind.COMPLETE
                || end.getKind() == FetchKind.BASELINE
                || end.getKind() == FetchKind.DROPPED;
    }

    /** Parses a file, unless its hash shows it to be the one already known. */
    public static FileChange change(String point, FileRecord file, byte[] content, Supplier<@Nullable Summary> known) {
        return new FileChange(
                file.getName(),
                switch (file.getAction()) {
                    case WITHDRAW -> null;
                    case OMITTED -> Summary.omitted(Hash.fromBytes(Arrays.copyOf(content, Hash.LENGTH)));
                    case OVERSIZED -> Summary.oversized(Hash.fromBytes(Arrays.copyOf(content, Hash.LENGTH)));
                    case PUT -> {
                        Hash hash = Hash.of(content);
                        Summary same = known.get();
                        boolean parsed = same != null
                                && !same.mayBeOutdated()
                                && (same.issuance() != null || !same.flaws().isEmpty());
                        yield same != null && parsed && same.hash().equals(hash)
                                ? same
                                : KnownKeys.settle(Summary.of(point, file.getName(), content, hash));
                    }
                });
    }
}
