package org.rollcall.cli;

import java.util.Set;
import org.rollcall.cli.pipeline.RocksLibrary;
import org.rollcall.rpki.object.RsaKey;

/** Loads on a second core what a judgement will need, while the first reads the command line. */
final class WarmUp implements AutoCloseable {
    private static final Set<String> JUDGING = Set.of("check", "replay", "run");

    private final Thread thread;

    WarmUp(String command) {
        thread = new Thread(() -> load(command.equals("run")), "warm-up");
        if (JUDGING.contains(command)) {
            thread.start();
        }
    }

    private static void load(boolean stores) {
        try {
            if (stores) {
                RocksLibrary.load();
            }
        } catch (RuntimeException reportedWhenItIsNeeded) {
            return;
        }
        RsaKey.fastProvider();
    }

    /** Native libraries are unpacked into a temporary folder, which an exit half way would leave behind. */
    @Override
    public void close() {
        try {
            thread.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
