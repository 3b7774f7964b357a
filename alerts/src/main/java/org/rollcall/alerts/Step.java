package org.rollcall.alerts;

import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rollcall.schemas.avro.AlertEvent;
import org.rollcall.schemas.avro.StatusRecord;
import org.rollcall.schemas.avro.WaveEnd;

/**
 * One fetch, fully judged.
 *
 * @param changed the ids of the CAs that it changed
 * @param status writes the records of {@code rpki.status} that it changed; valid until the next step
 */
public record Step(
        WaveEnd end,
        List<AlertEvent> events,
        Set<String> changed,
        Consumer<BiConsumer<String, @Nullable StatusRecord>> status) {}
