package org.rollcall.cli.output;

import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import org.rollcall.cli.Io;
import org.rollcall.schemas.Stopwatch;
import org.rollcall.schemas.Text;
import org.rollcall.schemas.Threads;

/** A bar on standard error, if that is a terminal and the work lasts. */
public final class ProgressBar implements Runnable, AutoCloseable {
    private static final int WIDTH = 30;

    private final Io io;
    private final LongAdder done = new LongAdder();
    private final ScheduledExecutorService painter =
            Executors.newSingleThreadScheduledExecutor(Threads.named("progress"));
    private volatile String reached = "";
    private Stopwatch noted = Stopwatch.start();
    private int frames;
    private boolean shown;

    /** @param total 0 if it is not known */
    public ProgressBar(Io io, String doing, long total) {
        this.io = io;
        if (io.isTerminal("err")) {
            painter.scheduleWithFixedDelay(() -> paint(doing, total), 700, 120, TimeUnit.MILLISECONDS);
        }
    }

    /** Counts one object. */
    @Override
    public void run() {
        done.increment();
    }

    /** Says how far a history has been judged: in the bar, or where there is none, in a line each half minute. */
    public void reach(long time) {
        reached = ", up to " + Text.time(time);
        if (!io.isTerminal("err") && noted.hasPassed(Duration.ofSeconds(30))) {
            noted = Stopwatch.start();
            io.note("Replayed " + Text.count(count(), "object") + reached + ", and going on.");
        }
    }

    public long count() {
        return done.sum();
    }

    private synchronized void paint(String doing, long total) {
        int from = total > 0 ? 0 : Math.abs(frames++ % (2 * (WIDTH - 4)) - (WIDTH - 4));
        int to = total > 0 ? (int) Math.min(WIDTH, count() * WIDTH / total) : from + 4;
        if (!painter.isShutdown()) {
            io.err()
                    .print("\r[" + " ".repeat(from) + "=".repeat(to - from) + " ".repeat(WIDTH - to) + "] " + doing
                            + " " + Text.count(count(), "object") + reached + "\u001b[K");
            shown = true;
        }
    }

    /** Takes the bar away while something else is printed. */
    public synchronized void aside(Runnable printing) {
        if (shown) {
            io.err().print("\r\u001b[K");
        }
        shown = false;
        printing.run();
    }

    @Override
    public void close() {
        aside(painter::shutdown);
    }
}
