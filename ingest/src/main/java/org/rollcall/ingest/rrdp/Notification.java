package org.rollcall.ingest.rrdp;

import java.math.BigInteger;
import java.util.NavigableMap;

/** An update notification file (RFC 8182 §3.5.1). */
public record Notification(String session, BigInteger serial, Link snapshot, NavigableMap<BigInteger, Link> deltas) {
    /** Further behind than this, the snapshot is cheaper. */
    static final int MAX_DELTAS = 500;

    /** @param hash in lower-case hex */
    public record Link(String uri, String hash) {}

    /** Whether every delta after that serial is listed. */
    public boolean leadsOnFrom(BigInteger known) {
        return known.compareTo(serial) < 0
                && serial.subtract(known)
                        .equals(BigInteger.valueOf(
                                deltas.subMap(known, false, serial, true).size()));
    }
}
