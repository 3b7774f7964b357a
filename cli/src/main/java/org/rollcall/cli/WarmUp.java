package org.rollcall.cli;

import java.util.Set;
import org.rollcall.rpki.object.RsaKey;

/** Loads on a second core what a judgement will need, while the first reads the command line. */
final class WarmUp implements AutoCloseable {
    private static final Set<String> JUDGING = Set.of("check", "replay");

    private final Thread thread = new Thread(WarmUp::load, "warm-up");

    WarmUp(String command) {
        if (JUDGING.contains(command)) {
            thread.start();
        }
    }

    private static void load() {
        RsaKey.fastProvider();
    }

    /** The provider unpacks its library into a temporary folder, which an exit half way would leave behind. */
    @Override
    public void close() {
        try {
            thread.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
