package org.rollcall.cli.pipeline;

import java.time.Duration;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.rollcall.cli.Io;
import org.rollcall.cli.MemoryWatch;
import org.rollcall.schemas.Failure;
import org.rollcall.schemas.ObjectLog;
import org.rollcall.schemas.avro.FetchEnd;
import org.rollcall.schemas.avro.PointChange;

/** What one command has started, closed in reverse; and the first failure or stop request, which ends any wait. */
public final class Lifetime implements AutoCloseable {
    private final Io io;
    private final Deque<AutoCloseable> parts = new ConcurrentLinkedDeque<>();
    private final CompletableFuture<Void> ended = new CompletableFuture<>();

    /** The command was asked to stop. */
    public static final class Stopped extends Failure {
        private static final long serialVersionUID = 1;

        Stopped() {
            super("stopped before the work was done");
        }
    }

    public Lifetime(Io io) {
        this.io = io;
    }

    public <T extends AutoCloseable> T add(T part) {
        io.stopRequest().thenRun(() -> fail(new Stopped()));
        parts.push(part);
        return part;
    }

    public void fail(Throwable cause) {
        MemoryWatch.check(cause);
        ended.completeExceptionally(cause);
    }

    public <T> T await(CompletableFuture<T> result) {
        try {
            CompletableFuture.anyOf(ended, result).join();
            return result.join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    public void check() {
        await(CompletableFuture.completedFuture(true));
    }

    public void sleep(Duration time) {
        await(new CompletableFuture<Boolean>().completeOnTimeout(true, time.toMillis(), TimeUnit.MILLISECONDS));
    }

    /** False if the time ran out first. */
    public boolean until(BooleanSupplier condition, Duration patience) {
        long start = System.nanoTime();
        while (!condition.getAsBoolean()) {
            if (System.nanoTime() - start > patience.toNanos()) {
                return false;
            }
            sleep(Duration.ofMillis(25));
        }
        return true;
    }

    /** Returns the status of a clean stop, or throws what failed. */
    public int serve(Runnable work) {
        try {
            work.run();
            await(ended);
        } catch (Stopped e) {
            io.note("Stopping.");
        }
        return 0;
    }

    @Override
    public void close() {
        for (AutoCloseable part = parts.poll(); part != null; part = parts.poll()) {
            try {
                part.close();
            } catch (Exception e) {
                io.warn("while stopping: " + Failure.describe(e));
            }
        }
    }

    /** A log at which a request to stop takes effect, between one record and the next. */
    public ObjectLog stoppable(ObjectLog log) {
        return stoppable(log::append, log::end);
    }

    ObjectLog stoppable(Consumer<PointChange> changes, Consumer<FetchEnd> ends) {
        return new ObjectLog() {
            @Override
            public void append(PointChange change) {
                check();
                changes.accept(change);
            }

            @Override
            public void end(FetchEnd end) {
                check();
                ends.accept(end);
            }
        };
    }
}
