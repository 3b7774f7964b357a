package org.rollcall.history.peer;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.rollcall.history.Judging;
import org.rollcall.history.opinion.CcrWriter;
import org.rollcall.history.opinion.Opinion;
import org.rollcall.issuer.lab.LabCa;
import org.rollcall.issuer.lab.Site;
import org.rollcall.rpki.KeyId;
import org.rollcall.rpki.object.ResourceCertificate;
import org.rollcall.rpki.object.RsaKey;
import org.rollcall.schemas.avro.PeerFinding;
import org.rollcall.schemas.view.StatusView;
import org.rollcall.testkit.World;

class PeerWatchTest {
    private final World world = new World();
    private final Judging monitor = new Judging();

    @TempDir
    Path directory;

    private PeerWatch watch;

    @BeforeEach
    void start() {
        watch = new PeerWatch(
                List.of(new Peer("other", directory.resolve("out").toString(), Optional.empty())),
                Duration.ofMinutes(30),
                new PeerWatch.Own() {
                    @Override
                    public <T> T read(Function<StatusView, T> reader) {
                        return reader.apply(monitor.view);
                    }

                    @Override
                    public List<RsaKey> keys(KeyId id) {
                        return List.of();
                    }
                });
    }

    private void round(int minutes, Opinion peers) throws IOException {
        world.pass(Duration.ofMinutes(minutes));
        Files.write(directory.resolve("out"), CcrWriter.write(peers.time() == 0 ? peers.at(world.lab.now()) : peers));
        monitor.fetch(world);
        watch.poll(monitor::end);
    }

    private Opinion current() {
        return Judging.opinionOf(world).at(0);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aPeerThatGoesOnLookingAndStaysBehindDisagrees(boolean tellsManifests) throws IOException {
        UnaryOperator<Opinion> told = all -> new Opinion(
                0,
                all.manifests().filter(any -> tellsManifests),
                all.vrps(),
                all.aspas(),
                all.trustAnchors(),
                all.routerKeys());
        Opinion stuck = told.apply(current());
        world.gamma.withdraw("g1.roa");
        world.gamma.publish();
        round(1, stuck);
        round(29, stuck);
        assertThat(monitor.loud()).isEmpty();
        round(1, stuck);
        assertThat(monitor.events)
                .singleElement()
                .satisfies(event -> assertThat(event.getFiles()).containsExactly(world.gamma.point()));
        round(1, told.apply(current()));
        assertThat(monitor.events)
                .extracting(event -> event.getState() + " " + event.getCode())
                .containsExactly("open peer-disagrees", "resolved peer-disagrees");
    }

    @Test
    void aPeerThatIsAlwaysALittleBehindOrIsDownDoesNot() throws IOException {
        for (int i = 0; i < 6; i++) {
            Opinion earlier = current();
            world.gamma.publish();
            round(10, earlier);
        }
        Opinion last = Judging.opinionOf(world);
        world.gamma.publish();
        round(10, last);
        round(120, last);
        Files.delete(directory.resolve("out"));
        watch.poll(monitor::end);
        assertThat(monitor.loud()).isEmpty();
        assertThat(monitor.view.repositories().get("peer:other").getConditions())
                .hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"{\"roas\":[]}", "AS64511,192.0.2.0/24,24,other"})
    void aPeerWithNothingInCommonDoesNotPassForOneThatAgrees(String output) throws IOException {
        monitor.fetch(world);
        Files.writeString(directory.resolve("out"), output);
        watch.poll(monitor::end);
        assertThat(monitor.loud()).isEmpty();
        assertThat(monitor.view.repositories().get("peer:other").getConditions().toString())
                .contains("nothing in common");
    }

    @Test
    void aCcrOfOtherTrustAnchorsDoesNotEither() throws IOException {
        round(
                1,
                Judging.opinionOf(new World(new Site("rsync://other.example.org/repo/", ""), World.SITE, false))
                        .at(0));
        assertThat(monitor.view.repositories().get("peer:other").getConditions().toString())
                .contains("nothing in common");
    }

    @Test
    void oneNumberOnOtherBytesIsASplitViewEvenAfterThePeerHasMovedOn() throws IOException {
        Map<String, byte[]> before = new TreeMap<>(world.lab.files());
        world.gamma.publish();
        Opinion theirs = current();
        before.forEach(world.lab::put);
        round(1, theirs);
        world.gamma.publish(draft -> draft.number = world.gamma.number());
        round(1, current());
        assertThat(monitor.loud()).containsExactly("open split-view gamma");
    }

    @Test
    void aManifestThatTheCaDidNotSignProvesNoSplitView() {
        byte[] manifest = world.lab.get(world.gamma.manifestUri());
        byte[] altered = manifest.clone();
        altered[altered.length - 1] ^= 1;
        PeerFinding split = PeerFinding.newBuilder()
                .setCode("split-view")
                .setPeer("other")
                .setPoint(world.gamma.point())
                .setKeyId(world.gamma.signer().keyId().hex())
                .setNumber("1")
                .build();
        Function<LabCa, Predicate<ResourceCertificate>> by =
                ca -> ee -> new RsaKey(((java.security.interfaces.RSAPublicKey)
                                        ca.signer().key().getPublic())
                                .getModulus())
                        .verifies(ee.signed());

        assertThat(PeerWatch.withManifest(split, manifest, by.apply(world.gamma)))
                .isPresent();
        assertThat(PeerWatch.withManifest(split, manifest, by.apply(world.alpha)))
                .isEmpty();
        assertThat(PeerWatch.withManifest(split, altered, by.apply(world.gamma)))
                .isEmpty();
    }
}
