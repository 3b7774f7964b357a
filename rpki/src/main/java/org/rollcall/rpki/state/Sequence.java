package org.rollcall.rpki.state;

import java.math.BigInteger;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rollcall.rpki.object.Flaw;
import org.rollcall.rpki.object.Manifest;

/**
 * The succession of one CA key's manifests.
 *
 * @param notices findings about the highest manifest that stand until the next one
 * @param duties what the issuer left undone when it issued the highest manifest
 * @param superseded file versions that earlier manifests listed, oldest first
 * @param sightings the latest manifests, oldest first
 */
public record Sequence(
        @Nullable Mark highest,
        List<Finding> notices,
        List<Flaw> duties,
        List<Superseded> superseded,
        List<Sighting> sightings) {
    public static final Sequence NONE = new Sequence(null, List.of(), List.of(), List.of(), List.of());

    /**
     * The highest manifest ever validated. It outlives the good copy.
     *
     * @param named the file name that the CA certificate gave at the time (RFC 9981 §3)
     * @param unbroken the number up to which none was skipped, counting manifests that were signed but not current
     */
    public record Mark(
            BigInteger number, long thisUpdate, Manifest.FileAndHash file, String named, BigInteger unbroken) {}

    /** The first 64 bits of a hash, and the last manifest that listed it. */
    public record Superseded(long fingerprint, BigInteger number, boolean crl) {}

    public record Sighting(BigInteger number, long thisUpdate, long nextUpdate, long seen, Delta files, Delta vrps) {}

    /** What a manifest changed, with a few examples marked {@code +} or {@code -}. */
    public record Delta(int added, int removed, List<String> sample) {
        public static final Delta NONE = new Delta(0, 0, List.of());
    }
}
