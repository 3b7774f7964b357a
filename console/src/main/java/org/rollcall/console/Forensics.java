package org.rollcall.console;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.rollcall.schemas.avro.AlertEvent;

/** The work that needs the judge, which the console may not use itself. */
public interface Forensics {
    /** A tar.gz of the signed bytes behind an alert. */
    byte[] evidence(AlertEvent alert);

    JsonNode verify(byte[] checklist, List<Digest> files);

    /** @param name null for the filename-unaware mode of RFC 9323 §6 */
    record Digest(String label, @Nullable String name, byte[] sha256) {}
}
