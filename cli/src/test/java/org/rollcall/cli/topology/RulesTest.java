package org.rollcall.cli.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.math.BigInteger;
import java.security.KeyPair;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.ToLongFunction;
import org.junit.jupiter.api.Test;
import org.rollcall.cli.pipeline.LocalJudge;
import org.rollcall.cli.support.World;
import org.rollcall.ingest.Blob;
import org.rollcall.ingest.Fetch;
import org.rollcall.ingest.local.LocalFeed;
import org.rollcall.issuer.Der;
import org.rollcall.issuer.EContent;
import org.rollcall.issuer.Signer;
import org.rollcall.issuer.TypedResources;
import org.rollcall.issuer.lab.Fault;
import org.rollcall.issuer.lab.Lab;
import org.rollcall.issuer.lab.LabCa;
import org.rollcall.issuer.lab.TestKeys;
import org.rollcall.rpki.Limits;
import org.rollcall.rpki.Policy;
import org.rollcall.rpki.Tal;
import org.rollcall.rpki.judge.Settings;
import org.rollcall.rpki.object.Manifest;
import org.rollcall.rpki.object.Oids;
import org.rollcall.rpki.resource.Resources;
import org.rollcall.rpki.state.Summary;
import org.rollcall.schemas.avro.AlertEvent;
import org.rollcall.schemas.avro.Condition;
import org.rollcall.schemas.avro.FetchKind;

/** The judge's rules, on histories that {@link Fault} does not make. */
class RulesTest {
    private static final Settings RFC6486 = new Settings(Policy.RFC6486, 0);
    private final World world = new World();
    private final Lab lab = world.lab;
    private final LabCa alpha = world.alpha;
    private final LabCa beta = world.beta;
    private final LabCa gamma = world.gamma;

    private List<String> brief() {
        return World.brief(world.events());
    }

    @Test
    void impactCountsDescendantsAndSaysWhenTheCacheRunsOut() {
        AlertEvent alert = World.spoiled(Fault.MANIFEST_MISSING).events().get(0);

        assertThat(alert.getImpact().getVrps()).isEqualTo(3);
        assertThat(alert.getImpact().getCas()).isEqualTo(2);
        assertThat(alert.getImpact().getLostAt()).isEqualTo("2026-03-02T23:58:00Z");
        assertThat(alert.getDetail()).contains("keep manifest 1 until 2026-03-02T23:58:00Z", "Suspect below it: 1 CA");
    }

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
        List<AlertEvent> events = world.snapshot().events();

        assertThat(events).extracting(AlertEvent::getState).containsExactly("open", "updated", "resolved", "open");
        assertThat(events.stream().map(AlertEvent::getId).distinct())
                .containsExactly(events.get(0).getId(), events.get(3).getId());
    }

    @Test
    void aMismatchSaysWhetherItIsAnEarlierVersion() {
        assertThat(World.spoiled(Fault.HASH_MISMATCH).events().get(0).getDetail())
                .contains("a1.roa is the earlier version that manifest 1 listed");
        world.snapshot();
        lab.put(alpha.point() + "a1.roa", new byte[0]);
        assertThat(world.snapshot().events().get(0).getDetail()).contains("matches no earlier manifest");
    }

    @Test
    void aRestoreFromBackupIsWordedApartFromAReplay() {
        alpha.publish();
        world.snapshot();
        alpha.publish(draft -> draft.number = BigInteger.ONE);

        assertThat(world.snapshot().events())
                .singleElement()
                .extracting(AlertEvent::getDetail)
                .asString()
                .contains("Manifest 1 of", "after manifest 2 of", "restore from backup");
        assertThat(World.spoiled(Fault.MANIFEST_NUMBER_REGRESSED)
                        .events()
                        .get(0)
                        .getDetail())
                .contains("An old manifest is being served again");
    }

    @Test
    void theHighestNumberOutlivesTheGoodCopy() {
        gamma.publish(draft -> {
            draft.number = BigInteger.TEN;
            draft.nextUpdate = draft.thisUpdate + 900;
        });
        world.snapshot().pass(Duration.ofHours(1)).snapshot();
        gamma.publish(draft -> draft.number = BigInteger.TWO);
        world.snapshot();

        assertThat(brief()).endsWith("resolved manifest-stale gamma", "open manifest-number-regressed gamma");
    }

    @Test
    void aForgedManifestDoesNotMoveTheHighestNumber() {
        world.snapshot();
        Map<String, byte[]> honest = gamma.served();
        KeyPair key = TestKeys.next();
        Signer forger = new Signer(
                key,
                gamma.signer().keyId(),
                gamma.signer().name(),
                gamma.signer().certificateUri(),
                gamma.signer().crlUri());
        KeyPair ee = TestKeys.next();
        lab.put(
                gamma.manifestUri(),
                EContent.of(new Manifest(BigInteger.TEN, lab.now(), lab.now() + 3600, List.of()))
                        .sign(
                                forger.certify(ee, BigInteger.TEN, lab.now(), lab.now() + 3600, Resources.INHERIT)
                                        .access(Oids.SIGNED_OBJECT, gamma.manifestUri())
                                        .build(),
                                ee,
                                lab.now()));
        world.snapshot();
        honest.forEach(lab::put);
        gamma.publish();
        world.snapshot();

        assertThat(brief()).containsExactly("open manifest-invalid gamma", "resolved manifest-invalid gamma");
    }

    @Test
    void aRenameRestartsTheNumbers() {
        gamma.publish(draft -> draft.number = Manifest.MAX_NUMBER);
        world.snapshot();
        gamma.rename("new.mft");
        gamma.publish();
        lab.anchor().publish();
        world.snapshot();
        gamma.publish();
        world.snapshot();

        assertThat(brief())
                .containsExactly(
                        "open manifest-number-exhausted gamma",
                        "resolved manifest-number-exhausted gamma",
                        "open manifest-renamed gamma",
                        "resolved manifest-renamed gamma");
    }

    @Test
    void historyFollowsAKeyToAnotherParentAndDirectory() {
        beta.publish(draft -> draft.number = BigInteger.TEN);
        world.snapshot();
        beta.reparent(lab.anchor());
        alpha.withdraw("beta.cer");
        List.of(lab.anchor(), alpha, beta).forEach(LabCa::publish);
        world.snapshot();
        beta.move(World.SITE, World.SITE.module() + "moved/");
        lab.anchor().publish();
        beta.publish(draft -> draft.number = BigInteger.TWO);
        world.snapshot();

        assertThat(brief()).containsExactly("open manifest-number-regressed moved");
    }

    @Test
    void onlyWhatChangedIsParsedAndVerifiedAgain() {
        List<Map<String, Summary>> states = new ArrayList<>();
        AtomicReference<LocalJudge> judge = new AtomicReference<>();
        judge.set(new LocalJudge(
                Settings.DEFAULT,
                LocalJudge.plainLedger(List.of()),
                step -> states.add(judge.get().engine().state(alpha.point()).served(LocalFeed.SOURCE))));
        world.snapshot();
        alpha.roa("a1.roa", 64_496, "10.1.2.0/24");
        alpha.publish();
        world.snapshot().feed(judge.get());

        assertThat(states.get(0).values()).allMatch(file -> file.issuance().unverified() == null);
        assertThat(states.get(1).keySet())
                .filteredOn(name -> states.get(1).get(name) != states.get(0).get(name))
                .containsExactlyInAnyOrder("a1.roa", "alpha.crl", "alpha.mft");
    }

    @Test
    void aParentsChangeJudgesItsDescendantsAgain() {
        world.snapshot();
        beta.resize(TypedResources.parse("10.1.192.0/18"));
        alpha.publish();

        assertThat(world.snapshot().events()).singleElement().satisfies(alert -> {
            assertThat(alert.getCode()).isEqualTo("object-invalid");
            assertThat(alert.getFiles()).containsExactly("b1.roa");
            assertThat(alert.getReasons()).containsExactly("overclaim");
        });
    }

    @Test
    void aWatchedVrpLostByAWithdrawalHigherUpNamesTheCertificate() {
        world.snapshot();
        lab.anchor().withdraw("alpha.cer");
        lab.anchor().publish();
        List<AlertEvent> events = world.snapshot().events(Settings.DEFAULT, "AS64497");

        assertThat(World.brief(events)).containsExactly("open payload-lost alpha", "open authority-removed alpha");
        assertThat(events.get(0).getFiles()).containsExactly(alpha.signer().certificateUri());
        assertThat(events.get(0).getMessage()).contains("AS64497 10.1.129.0/24");
    }

    @Test
    void aStrangerNamingADirectoryDoesNotDisturbItsOwner() {
        world.snapshot();
        gamma.child("stranger", World.SITE, alpha.point(), gamma.resources());
        gamma.publish();

        assertThat(world.snapshot().events())
                .extracting(AlertEvent::getSeverity, AlertEvent::getReasons)
                .containsExactly(tuple("info", List.of("foreign-directory")));
    }

    @Test
    void twoManifestsListingOneFileAreReported() {
        LabCa twin = lab.anchor().child("twin", World.SITE, gamma.point(), gamma.resources());
        twin.add("g1.roa", gamma.product("g1.roa"), BigInteger.ONE);
        twin.publish();
        lab.anchor().publish();
        world.snapshot();

        assertThat(brief()).containsExactlyInAnyOrder("open listed-twice gamma", "open out-of-scope gamma");
    }

    @Test
    void anIssuersUndoneDutiesAreDeviations() {
        KeyPair key = TestKeys.next();
        gamma.publish(draft -> draft.key = key);
        world.snapshot();
        gamma.publish(draft -> draft.key = key);
        beta.publish(draft -> draft.revokePrevious = false);

        assertThat(world.snapshot().events())
                .extracting(AlertEvent::getSeverity, AlertEvent::getReasons)
                .containsExactlyInAnyOrder(
                        tuple("info", List.of("manifest-ee-key-reused")),
                        tuple("info", List.of("manifest-ee-not-revoked")));
    }

    @Test
    void anUnknownTypeIsCheckedByHashAndFailsNothing() {
        gamma.add("future.xyz", new byte[] {1}, BigInteger.ONE);
        gamma.publish();
        world.snapshot();
        lab.put(gamma.point() + "future.xyz", new byte[] {2});
        world.snapshot();

        assertThat(brief()).containsExactly("open deviation gamma", "open hash-mismatch gamma");
    }

    @Test
    void aDirectoryWithoutItsSlashIsOnlyADeviation() {
        Signer signer = lab.anchor().signer();
        lab.anchor()
                .add(
                        "gamma.cer",
                        Der.bytes(signer.certify(
                                        gamma.signer().key(),
                                        BigInteger.TEN,
                                        lab.now() - 600,
                                        lab.now() + 86_400,
                                        gamma.resources())
                                .ca(World.SITE.module() + "gamma", gamma.manifestUri(), "")
                                .build()),
                        BigInteger.TEN);
        lab.anchor().publish();

        assertThat(world.snapshot().events())
                .extracting(AlertEvent::getReasons)
                .containsExactly(List.of("repository-without-slash"));
    }

    @Test
    void anOlderTrustAnchorCertificateLosesTheTieBreak() {
        String uri = lab.anchor().signer().certificateUri();
        byte[] older = lab.get(uri);
        world.pass(Duration.ofMinutes(1));
        lab.anchor().certify();
        world.snapshot();
        lab.put(uri, older);
        world.snapshot();
        lab.put(uri, Fault.corrupt(older));
        List<AlertEvent> events = world.snapshot().events();

        assertThat(events)
                .extracting(AlertEvent::getState, AlertEvent::getCode)
                .containsExactly(
                        tuple("open", "deviation"),
                        tuple("resolved", "deviation"),
                        tuple("open", "trust-anchor-invalid"));
        assertThat(events.get(0).getReasons()).containsExactly("older-trust-anchor");
    }

    @Test
    void theRulesOf2012GoOnUsingAPointAfterAWarning() {
        lab.remove(alpha.point() + "a1.roa");
        world.snapshot();
        ToLongFunction<Settings> vrps = settings -> {
            LocalJudge judge = new LocalJudge(settings, LocalJudge.plainLedger(List.of()), step -> {});
            world.feed(judge);
            return judge.view().tree().distinctVrps(judge.view().tree().usable());
        };

        assertThat(vrps.applyAsLong(RFC6486)).isEqualTo(World.VRPS - 1);
        assertThat(vrps.applyAsLong(Settings.DEFAULT)).isEqualTo(1);
    }

    @Test
    void theRulesOf2012TakeTheHighestValidNumberUnderAnyName() {
        byte[] certificate = lab.anchor().product("gamma.cer");
        byte[] first = lab.get(gamma.manifestUri());
        String named = gamma.manifestUri();
        gamma.rename("other.mft");
        lab.anchor().add("gamma.cer", certificate, BigInteger.ONE);
        gamma.roa("g2.roa", 64_500, "10.2.2.0/24");
        gamma.publish(draft -> {
            draft.number = BigInteger.TEN;
            draft.revokePrevious = false;
        });
        lab.put(named, first);
        lab.remove(gamma.point() + "g2.roa");

        assertThat(world.snapshot().events(RFC6486))
                .filteredOn(alert -> alert.getCode().equals("files-missing"))
                .extracting(AlertEvent::getManifestNumber)
                .containsExactly("10");
        assertThat(brief()).doesNotContain("open files-missing gamma");
    }

    @Test
    void aChainEndsAtItsDepthLimitAndAtAKeyCycle() {
        LabCa ca = gamma;
        for (int depth = 3; depth <= Limits.CHAIN_DEPTH + 2; depth++) {
            LabCa child = ca.child("d" + depth, World.SITE, gamma.resources());
            ca.publish();
            ca = child;
        }
        beta.add(
                "loop.cer",
                Der.bytes(beta.signer()
                        .certify(
                                alpha.signer().key(),
                                BigInteger.TEN,
                                lab.now() - 600,
                                lab.now() + 600,
                                beta.resources())
                        .ca(alpha.point(), alpha.manifestUri(), "")
                        .build()),
                BigInteger.TEN);
        beta.publish();

        assertThat(world.snapshot().events())
                .extracting(AlertEvent::getFiles, AlertEvent::getReasons)
                .containsExactlyInAnyOrder(
                        tuple(List.of("d33.cer"), List.of("limit-exceeded")),
                        tuple(List.of("loop.cer"), List.of("key-cycle")));
    }

    @Test
    void stalenessInAnUnreachableRepositoryIsGroupedUnderIt() {
        List<AlertEvent> events = new ArrayList<>();
        LocalJudge judge = new LocalJudge(
                Settings.DEFAULT, LocalJudge.plainLedger(List.of()), step -> events.addAll(step.events()));
        String repository = World.SITE.module();
        Fetch anchor = new Fetch(world.tal().point(), World.START, judge::append);
        anchor.change(world.tal().point(), Tal.FILE_NAME, Blob.of(world.tal().encode()));
        anchor.change(
                world.tal().point(),
                world.tal().uris().get(0),
                Blob.of(lab.get(world.tal().uris().get(0))));
        judge.end(anchor.end(FetchKind.BASELINE, World.START, List.of(), ""));
        Fetch own = new Fetch(repository, World.START + 1, judge::append);
        lab.files().forEach((uri, content) -> own.change(uri, Blob.of(content)));
        judge.end(own.end(FetchKind.BASELINE, World.START + 1, List.of(), ""));
        // Any RRDP server can claim any rsync URI; only the one that the certificate names counts.
        Fetch impostor = new Fetch("https://impostor.example/notification.xml", World.START + 2, judge::append);
        impostor.change(alpha.manifestUri(), Blob.of(new byte[1]));
        judge.end(impostor.end(FetchKind.BASELINE, World.START + 2, List.of(), ""));
        assertThat(events).isEmpty();

        judge.end(new Fetch(repository, World.START + 60, judge::append)
                .end(
                        FetchKind.FAILED,
                        World.START + 60,
                        List.of(new Condition("repository-unreachable", "No route.")),
                        ""));
        judge.end(Fetch.tick(World.START + 2 * 86_400));

        assertThat(events)
                .extracting(AlertEvent::getState, AlertEvent::getCode, AlertEvent::getSeverity)
                .containsExactly(
                        tuple("open", "repository-unreachable", "warning"),
                        tuple("updated", "repository-unreachable", "critical"));
        assertThat(events.get(1).getDetail()).contains("Gone stale meanwhile: 4 publication points");
        assertThat(events.get(1).getImpact().getVrps()).isEqualTo(World.VRPS);
    }
}
