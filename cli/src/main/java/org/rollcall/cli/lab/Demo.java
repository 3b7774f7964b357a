package org.rollcall.cli.lab;

import static java.util.Comparator.comparing;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.rollcall.cli.Io;
import org.rollcall.cli.pipeline.Lifetime;
import org.rollcall.console.Health;
import org.rollcall.console.Monitor;
import org.rollcall.issuer.lab.Fault;
import org.rollcall.issuer.lab.LabCa;
import org.rollcall.schemas.Failure;
import org.rollcall.schemas.view.Ca;
import org.rollcall.schemas.view.Selector;

/** The demo's script: RFC 6486's seven warnings and a rollback, each caused and then repaired. */
public final class Demo implements AutoCloseable {
    private static final int POINTS = 300;
    private static final int OBJECTS = 1500;
    private static final Duration PATIENCE = Duration.ofMinutes(2);
    private static final List<Fault> SCRIPT = List.of(
            Fault.FILES_MISSING,
            Fault.HASH_MISMATCH,
            Fault.MANIFEST_STALE,
            Fault.FILES_UNLISTED,
            Fault.MANIFEST_MISSING,
            Fault.MANIFEST_INVALID,
            Fault.MANIFEST_PREMATURE,
            Fault.MANIFEST_NUMBER_REGRESSED);

    private final Io io;
    private final Stage stage;
    private final List<LabCa> cast;

    public Demo(Io io, Path directory) {
        this.io = io;
        try {
            stage = new Stage("demo", directory, new InetSocketAddress("localhost", 0), POINTS, OBJECTS, () -> {});
        } catch (IOException e) {
            throw new Failure(directory.toString(), e);
        }
        cast = stage.tree().leaves().stream()
                .sorted(comparing(ca -> -ca.files().size()))
                .limit(SCRIPT.size())
                .toList();
    }

    public Stage stage() {
        return stage;
    }

    /** As if the first two victims' networks were the viewer's own. */
    public List<Selector> watched() {
        return cast.stream()
                .limit(2)
                .flatMap(ca -> ca.resources().describe().limit(1))
                .flatMap(text -> Selector.parse(text).stream())
                .toList();
    }

    /** The first round is brisk. Later ones leave time to look around the console. */
    public void play(Lifetime life, Monitor monitor, boolean once) {
        await(
                life,
                () -> monitor.isCaughtUp()
                        && monitor.read(now -> now.census().all().of(Health.CURRENT) == POINTS
                                && now.at(cast.get(0).point()).stream().anyMatch(Ca::hasUsableCopy)),
                "its tree");
        io.note("Demo: " + POINTS + " publication points are healthy. Now the repository misbehaves.");
        for (int pace = once ? 1 : 2; ; pace = 10) {
            for (int i = 0; i < SCRIPT.size(); i++) {
                stage.spoil(SCRIPT.get(i), cast.get(i));
                pass(life, pace);
            }
            await(life, () -> IntStream.range(0, SCRIPT.size()).allMatch(i -> isOpen(monitor, i)), "its faults");
            pass(life, 3 * pace);
            for (LabCa ca : cast) {
                stage.repair(ca);
                pass(life, pace / 2);
            }
            await(life, () -> IntStream.range(0, SCRIPT.size()).noneMatch(i -> isOpen(monitor, i)), "its repairs");
            io.note("Demo: all is repaired.");
            if (once) {
                return;
            }
            stage.renew();
            pass(life, 5);
        }
    }

    private void pass(Lifetime life, int seconds) {
        stage.churn(2);
        life.sleep(Duration.ofSeconds(seconds));
    }

    private boolean isOpen(Monitor monitor, int scene) {
        return monitor.read(now -> now.view().openEvents().stream()
                .anyMatch(event -> event.getCode().equals(SCRIPT.get(scene).code())
                        && cast.get(scene).point().equals(event.getPublicationPoint())));
    }

    private static void await(Lifetime life, BooleanSupplier condition, String what) {
        if (!life.until(condition, PATIENCE)) {
            throw new Failure("the demo has not seen " + what + " come through the pipeline");
        }
    }

    @Override
    public void close() {
        stage.close();
    }
}
