package org.rollcall.cli.pipeline;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.rollcall.cli.config.Typed;
import org.rollcall.cli.embedded.Workplace;
import org.rollcall.cli.output.Printer;
import org.rollcall.schemas.Cluster;
import org.rollcall.schemas.Failure;
import org.rollcall.schemas.TopicReader;
import org.rollcall.schemas.Worker;
import org.rollcall.schemas.avro.AlertEvent;

/** Prints the events of {@code rpki.alerts}. It keeps its place in a file, so a restart prints what it had missed. */
public final class EventTail implements AutoCloseable {
    private final Printer printer;
    private final TopicReader<AlertEvent> reader;
    private final Path bookmark;
    private final Lock turn = new ReentrantLock(true);
    private final Worker worker;

    public EventTail(Cluster cluster, Printer printer, Workplace place, Consumer<Throwable> onFailure) {
        this.printer = printer;
        bookmark = place.directory().resolve("printed");
        reader = new TopicReader<>(cluster, cluster.topics().alerts());
        String kept = Files.exists(bookmark) ? Typed.text(bookmark).strip() : "";
        long end = reader.end().values().iterator().next();
        reader.seek(kept.matches("[0-9]{1,18}") ? Math.min(end, Long.parseLong(kept)) : end);
        worker = new Worker(
                "events",
                running -> {
                    while (running.getAsBoolean()) {
                        print(handler -> reader.poll(Duration.ofMillis(250), handler));
                    }
                },
                onFailure);
    }

    /** Returns once all that is on the topic has been printed. */
    public void catchUp() {
        print(reader::drainSettled);
    }

    private void print(Consumer<TopicReader.Handler<AlertEvent>> read) {
        turn.lock();
        try {
            List<AlertEvent> events = new ArrayList<>();
            read.accept((id, event) -> Optional.ofNullable(event).ifPresent(events::add));
            if (!events.isEmpty()) {
                printer.events(events, true);
                Files.writeString(bookmark, Long.toString(reader.position()));
            }
        } catch (IOException e) {
            throw new Failure(bookmark.toString(), e);
        } finally {
            turn.unlock();
        }
    }

    @Override
    public void close() {
        worker.close();
        reader.close();
    }
}
