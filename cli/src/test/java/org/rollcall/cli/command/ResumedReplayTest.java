package org.rollcall.cli.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rollcall.alerts.Ledger;
import org.rollcall.alerts.WatchList;
import org.rollcall.cli.Io;
import org.rollcall.cli.pipeline.Lifetime;
import org.rollcall.history.replay.Bookmark;
import org.rollcall.history.replay.LocalJudge;
import org.rollcall.issuer.lab.Fault;
import org.rollcall.rpki.judge.Settings;
import org.rollcall.schemas.ObjectLog;
import org.rollcall.schemas.avro.AlertEvent;
import org.rollcall.schemas.avro.FetchEnd;
import org.rollcall.schemas.avro.PointChange;
import org.rollcall.schemas.view.Scope;
import org.rollcall.testkit.World;

class ResumedReplayTest {
    private final World world = World.spoiled(Fault.FILES_MISSING);
    private final List<AlertEvent> events = new ArrayList<>();

    @TempDir
    Path directory;

    /** @param stopAfter how many snapshots are read before a stop is asked for */
    private void replay(int stopAfter) {
        Io io = new Io(
                InputStream.nullInputStream(),
                OutputStream.nullOutputStream(),
                OutputStream.nullOutputStream(),
                Map.of());
        Path file = directory.resolve("place");
        Bookmark place = new Bookmark(
                file,
                "",
                time -> 0,
                stored -> new LocalJudge(
                        Settings.DEFAULT,
                        new Ledger(stored, new WatchList(List.of()), Scope.ALL),
                        step -> events.addAll(step.events())));
        try (Lifetime life = new Lifetime(io)) {
            life.add(() -> {});
            new ResumedReplay(io, file, place, Long.MAX_VALUE)
                    .feed(
                            life,
                            (log, points, to) -> world.feed(new ObjectLog() {
                                private int ended;

                                @Override
                                public void append(PointChange change) {
                                    log.append(change);
                                    if (ended == stopAfter) {
                                        io.requestStop();
                                    }
                                }

                                @Override
                                public void end(FetchEnd end) {
                                    log.end(end);
                                    ended++;
                                }
                            }));
        }
    }

    @Test
    void aStopWithinASnapshotSavesThePlaceBeforeIt() {
        assertThatThrownBy(() -> replay(1))
                .hasMessage("stopped after 2026-03-02T00:00:00Z; the same command goes on from there");
        assertThat(events).isEmpty();
        replay(-1);
        assertThat(World.brief(events)).containsExactly("open files-missing alpha");
    }
}
