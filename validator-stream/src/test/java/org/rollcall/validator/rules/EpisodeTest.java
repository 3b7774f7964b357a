package org.rollcall.validator.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rollcall.rpki.Tal;
import org.rollcall.rpki.judge.Settings;
import org.rollcall.schemas.avro.AlertEvent;
import org.rollcall.schemas.avro.Condition;
import org.rollcall.schemas.avro.FetchKind;
import org.rollcall.testkit.Changes;
import org.rollcall.testkit.World;
import org.rollcall.validator.Judged;

/** How faults become alerts. */
class EpisodeTest extends OnAWorld {
    @Test
    void anAlertIsUpdatedUnderItsIdAndANewEpisodeGetsAnother() {
        world.snapshot();
        lab.remove(alpha.point() + "a1.roa");
        world.snapshot();
        lab.remove(alpha.point() + "a2.roa");
        world.snapshot().snapshot();
        alpha.publish();
        world.snapshot();
        lab.remove(alpha.point() + "a1.roa");
        List<AlertEvent> events = Judged.events(world.snapshot());

        assertThat(events).extracting(AlertEvent::getState).containsExactly("open", "updated", "resolved", "open");
        assertThat(events.stream().map(AlertEvent::getId).distinct())
                .containsExactly(events.get(0).getId(), events.get(3).getId());
    }

    @Test
    void stalenessInAnUnreachableRepositoryIsGroupedUnderIt() {
        List<AlertEvent> events = new ArrayList<>();
        Judged judge = fetchedAt(World.START + 1, events);
        String repository = World.SITE.module();
        // Any RRDP server can claim any rsync URI; only the one that the certificate names counts.
        Changes impostor = new Changes("https://impostor.example/notification.xml", World.START + 2, judge::append);
        impostor.change(alpha.manifestUri(), new byte[1]);
        judge.end(impostor.end(FetchKind.BASELINE, World.START + 2, List.of(), ""));
        assertThat(events).isEmpty();

        judge.end(new Changes(repository, World.START + 60, judge::append)
                .end(
                        FetchKind.FAILED,
                        World.START + 60,
                        List.of(new Condition("repository-unreachable", "No route.")),
                        ""));
        judge.end(Changes.tick(World.START + 2 * 86_400));

        assertThat(events)
                .extracting(AlertEvent::getState, AlertEvent::getCode, AlertEvent::getSeverity)
                .containsExactly(
                        tuple("open", "repository-unreachable", "warning"),
                        tuple("updated", "repository-unreachable", "critical"));
        assertThat(events.get(1).getDetail()).contains("Gone stale meanwhile: 4 publication points");
        assertThat(events.get(1).getImpact().getVrps()).isEqualTo(World.VRPS);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, -1})
    void aRepositoryThatIsSetAsideSaysAtOnceWhenItsVrpsAreLost(int secondsAfterItsLastFetch) {
        List<AlertEvent> events = new ArrayList<>();
        Judged judge = fetchedAt(World.START + 5, events);
        long time = World.START + 5 + secondsAfterItsLastFetch;

        for (long attempt : List.of(time, time + 10)) {
            judge.end(new Changes(World.SITE.module(), attempt, judge::append)
                    .end(FetchKind.FAILED, attempt, List.of(new Condition("point-quarantined", "Too much.")), ""));
        }

        assertThat(events).extracting(AlertEvent::getState).containsExactly("open");
        assertThat(events.get(0).getImpact().getLostAt()).isNotNull();
    }

    private Judged fetchedAt(long time, List<AlertEvent> events) {
        Judged judge = new Judged(Settings.DEFAULT, Judged.ledger(), step -> events.addAll(step.events()));
        String uri = world.tal().uris().get(0);
        Changes anchor = new Changes(world.tal().point(), World.START, judge::append);
        anchor.change(world.tal().point(), Tal.FILE_NAME, world.tal().encode());
        anchor.change(world.tal().point(), uri, lab.get(uri));
        judge.end(anchor.end(FetchKind.BASELINE, World.START, List.of(), ""));
        Changes own = new Changes(World.SITE.module(), time, judge::append);
        lab.files().forEach(own::change);
        judge.end(own.end(FetchKind.BASELINE, time, List.of(), ""));
        return judge;
    }
}
