package org.rollcall.history.peer;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.rollcall.history.opinion.Difference;
import org.rollcall.history.opinion.Opinion;
import org.rollcall.history.opinion.OwnOpinion;
import org.rollcall.rpki.KeyId;
import org.rollcall.rpki.object.Flaw;
import org.rollcall.rpki.object.Manifest;
import org.rollcall.rpki.object.ObjectParser;
import org.rollcall.rpki.object.Reason;
import org.rollcall.rpki.object.ResourceCertificate;
import org.rollcall.rpki.object.RpkiObject;
import org.rollcall.rpki.object.RsaKey;
import org.rollcall.schemas.Failure;
import org.rollcall.schemas.ObjectLog;
import org.rollcall.schemas.Text;
import org.rollcall.schemas.avro.Condition;
import org.rollcall.schemas.avro.FetchEnd;
import org.rollcall.schemas.avro.PeerFinding;
import org.rollcall.schemas.avro.Standing;
import org.rollcall.schemas.view.Ca;
import org.rollcall.schemas.view.CaTree;
import org.rollcall.schemas.view.StatusView;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Asks each peer in turn, holds its output against the monitor's tree, and says what goes in the log. */
public final class PeerWatch {
    public static final String UNREACHABLE = "peer-unreachable";
    private static final Logger LOG = LoggerFactory.getLogger(PeerWatch.class);
    private static final int MANIFEST_BYTES = 200_000;
    private static final int MANIFESTS_FETCHED = 3;
    private static final Set<Reason> FORGED =
            Set.of(Reason.CMS_SIGNATURE, Reason.CMS_DIGEST, Reason.CMS_ATTRIBUTES, Reason.CMS_SIGNER, Reason.MALFORMED);

    private final List<Peer> peers;
    private final Disputes disputes;
    private final Own own;
    private final Set<String> heard = new HashSet<>();
    private final Map<String, List<Condition>> failures = new HashMap<>();

    /** Lends the monitor's state, which does not change meanwhile. */
    public interface Own {
        <T> T read(Function<StatusView, T> reader);

        /** The public keys that valid certificates give for a key identifier. */
        List<RsaKey> keys(KeyId id);
    }

    public PeerWatch(List<Peer> peers, Duration grace, Own own) {
        this.peers = peers;
        this.disputes = new Disputes(grace);
        this.own = own;
    }

    /** Its records carry the monitor's own time, so a peer can never move that on. */
    public void poll(Consumer<FetchEnd> log) {
        List<Opinion.Held> ours = own.read(view -> OwnOpinion.manifests(view.tree()));
        long now = own.read(view -> view.progress().getTime());
        disputes.hold(ours, now);
        for (Peer peer : peers) {
            List<PeerFinding> lasting = List.of();
            List<Condition> failure = List.of();
            String standing = "";
            try {
                Opinion theirs = peer.fetch(now);
                List<Disputes.Lag> lags = lags(peer, ours, theirs)
                        .orElseThrow(
                                () -> new IOException(
                                        "its output has nothing in common with this monitor's; it may be empty, or of other trust anchors"));
                Set<String> open = heard.add(peer.name()) ? own.read(view -> disagreeing(view, peer)) : Set.of();
                lasting = disputes.lasting(peer.name(), lags, now, theirs.time(), lag -> open.contains(lag.point()));
                standing = "Its output of " + Text.time(theirs.time()) + " has " + Text.count(lags.size(), "difference")
                        + ", at " + Text.count(lasting.size(), "CA") + " for longer than the grace period.";
            } catch (IOException e) {
                failure = List.of(new Condition(UNREACHABLE, Text.cut(Failure.describe(e), 300)));
            }
            if (!failure.equals(failures.put(peer.name(), failure)) && !failure.isEmpty()) {
                LOG.warn(
                        "The peer {} is not compared: {}",
                        peer.name(),
                        failure.get(0).getDetail());
            }
            List<PeerFinding> findings = new ArrayList<>();
            for (PeerFinding split : disputes.takeSplits(peer.name())) {
                (findings.size() < MANIFESTS_FETCHED ? proven(peer, split) : Optional.of(split))
                        .ifPresent(findings::add);
            }
            findings.addAll(lasting);
            log.accept(Disputes.report(peer.name(), now, standing, failure, findings));
        }
    }

    private static Set<String> disagreeing(StatusView view, Peer peer) {
        return view.alerts().values().stream()
                .filter(alert -> alert.getSubject().contains(" " + ObjectLog.PEER + peer.name() + " "))
                .flatMap(alert -> alert.getEvent().getFiles().stream())
                .collect(Collectors.toSet());
    }

    /** Empty if the two share no trust anchor, which must not pass for agreement. */
    private Optional<List<Disputes.Lag>> lags(Peer peer, List<Opinion.Held> ours, Opinion theirs) {
        if (theirs.manifests().isEmpty()) {
            return theirs.vrps().flatMap(vrps -> own.read(view -> VrpLags.between(view.tree(), vrps)));
        }
        List<Opinion.Held> all = theirs.manifests().get();
        List<Difference.OfManifest> differences = Difference.manifests(ours, all);
        return own.read(view -> {
            CaTree tree = view.tree();
            Set<String> shared = all.stream()
                    .map(held -> tree.get(held.ca()))
                    .filter(Objects::nonNull)
                    .map(Ca::trustAnchor)
                    .collect(Collectors.toSet());
            if (shared.isEmpty() && !ours.isEmpty()) {
                return Optional.empty();
            }
            List<Difference.OfManifest> known = differences.stream()
                    .filter(difference -> Optional.ofNullable(tree.get(difference.ca()))
                            .filter(ca -> shared.contains(ca.trustAnchor()) && ca.standing() != Standing.PENDING)
                            .isPresent())
                    .toList();
            disputes.hear(
                    peer.name(),
                    known.stream().map(Difference.OfManifest::second).filter(Objects::nonNull));
            return Optional.of(known.stream()
                    .filter(difference -> !difference.isSplit())
                    .map(Disputes::lag)
                    .toList());
        });
    }

    /** A CCR is unsigned, so the manifest itself is asked for. Empty if that shows the peer to be wrong. */
    private Optional<PeerFinding> proven(Peer peer, PeerFinding split) {
        Optional<byte[]> bytes = peer.manifest(split);
        if (bytes.isEmpty()) {
            split.setDetail("That rests on the peer's word, which is unsigned.");
            return Optional.of(split);
        }
        return withManifest(
                split,
                bytes.get(),
                ee -> own.keys(ee.issuerKeyId()).stream().anyMatch(key -> key.verifies(ee.signed())));
    }

    /** Empty if the bytes are no manifest in that CA's name with that number. */
    public static Optional<PeerFinding> withManifest(
            PeerFinding split, byte[] bytes, Predicate<ResourceCertificate> issuedByTheCa) {
        if (!(ObjectParser.parse(".mft", bytes) instanceof RpkiObject.Signed signed
                && signed.payload() instanceof Manifest manifest
                && manifest.number().toString().equals(split.getNumber())
                && signed.ee().issuerKeyId().hex().equals(split.getKeyId())
                && signed.flaws().stream().map(Flaw::reason).noneMatch(FORGED::contains)
                && issuedByTheCa.test(signed.ee()))) {
            return Optional.empty();
        }
        if (bytes.length <= MANIFEST_BYTES) {
            split.setManifest(ByteBuffer.wrap(bytes));
            split.setDetail("The evidence holds both.");
        }
        return Optional.of(split);
    }
}
