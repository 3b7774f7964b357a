package org.rollcall.console.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.http.Context;
import io.javalin.http.Handler;
import io.javalin.http.ServiceUnavailableResponse;
import java.io.IOException;
import java.io.OutputStream;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.rollcall.console.Monitor;
import org.rollcall.schemas.Json;
import org.rollcall.schemas.avro.AlertEvent;

/** Server-sent events. A client that cannot keep up is cut off, so that it notices, rather than given a stream with holes. */
final class EventStream implements Handler {
    private static final int CLIENTS = 64;
    private static final int QUEUED = 100_000;
    private static final int KEEP_ALIVE_SECONDS = 5;

    private final Monitor monitor;
    private final Semaphore places = new Semaphore(CLIENTS);

    EventStream(Monitor monitor) {
        this.monitor = monitor;
    }

    @Override
    public void handle(Context http) {
        if (!places.tryAcquire()) {
            throw new ServiceUnavailableResponse("There are " + CLIENTS + " event streams already.");
        }
        BlockingQueue<AlertEvent> queue = new LinkedBlockingQueue<>(QUEUED);
        AtomicBoolean overrun = new AtomicBoolean();
        Runnable unsubscribe = monitor.onEvent(event -> overrun.compareAndSet(false, !queue.offer(event)));
        try {
            OutputStream out =
                    http.contentType("text/event-stream; charset=utf-8").res().getOutputStream();
            for (AlertEvent event = null; !overrun.get(); event = queue.poll(KEEP_ALIVE_SECONDS, TimeUnit.SECONDS)) {
                out.write(
                        (event == null ? ":\n\n" : "event: alert\ndata: " + Json.line(event) + "\n\n").getBytes(UTF_8));
                out.flush();
            }
        } catch (IOException clientLeft) {
            return;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            unsubscribe.run();
            places.release();
        }
    }
}
