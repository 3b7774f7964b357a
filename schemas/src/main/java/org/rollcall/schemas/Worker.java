package org.rollcall.schemas;

import java.time.Duration;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.FencedInstanceIdException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A service's thread. When Kafka fails it, the session starts afresh from what was committed; any other error ends it
 * and is reported.
 */
public final class Worker implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Worker.class);
    private static final Duration RETRY = Duration.ofSeconds(1);
    private static final Duration STOP = Duration.ofSeconds(10);

    private final Thread thread;
    private volatile boolean running = true;

    /** Opens its clients, works while the worker runs, and closes them. */
    @FunctionalInterface
    public interface Session {
        void run(BooleanSupplier running);
    }

    public Worker(String name, Session session, Consumer<Throwable> onFailure) {
        thread = new Thread(() -> loop(name, session, onFailure), name);
        thread.setDaemon(true);
        thread.start();
    }

    private void loop(String name, Session session, Consumer<Throwable> onFailure) {
        while (running) {
            try {
                session.run(() -> running);
            } catch (FencedInstanceIdException e) {
                onFailure.accept(new Failure(
                        name + ": another process has the same instance id; give each copy its own --data-dir"));
                return;
            } catch (AuthenticationException | AuthorizationException e) {
                onFailure.accept(new Failure(name, e));
                return;
            } catch (KafkaException e) {
                if (running) {
                    LOG.warn("{} starts again: {}", name, Failure.describe(e));
                    Pause.of(RETRY);
                }
            } catch (RuntimeException | Error e) {
                if (running) {
                    onFailure.accept(e);
                }
                return;
            }
        }
    }

    /** Closes without waiting for a fetch that the broker is holding open. */
    public static void closeAtOnce(KafkaConsumer<?, ?> consumer) {
        boolean interrupted = Thread.interrupted();
        consumer.close(org.apache.kafka.clients.consumer.CloseOptions.timeout(Duration.ZERO));
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public void close() {
        running = false;
        thread.interrupt();
        try {
            thread.join(STOP.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
