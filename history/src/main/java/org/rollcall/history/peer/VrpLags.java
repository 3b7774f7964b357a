package org.rollcall.history.peer;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.rollcall.history.opinion.PrefixHolders;
import org.rollcall.schemas.view.Ca;
import org.rollcall.schemas.view.CaTree;
import org.rollcall.schemas.view.Vrp;

/** Compares VRPs with a peer that tells no manifests, and finds the CA that each difference is about. */
final class VrpLags {
    private static final int MAX = 50_000;

    private VrpLags() {}

    /** A trust anchor of which the peer has no VRP at all is taken not to be one of its own. Empty if that leaves none to compare. */
    static Optional<List<Disputes.Lag>> between(CaTree tree, List<Vrp> theirs) {
        List<Disputes.Lag> lags = new ArrayList<>();
        Map<String, List<Disputes.Lag>> lacked = new HashMap<>();
        Set<String> shared = new HashSet<>();
        BitSet held = new BitSet();
        for (Ca ca : tree.all()) {
            tree.usablePayloads(ca).stream().forEach(vrp -> {
                int at = Collections.binarySearch(theirs, vrp);
                List<Disputes.Lag> ofAnchor = lacked.computeIfAbsent(ca.trustAnchor(), same -> new ArrayList<>());
                if (at >= 0) {
                    held.set(at);
                    shared.add(ca.trustAnchor());
                } else if (ofAnchor.size() < MAX) {
                    ofAnchor.add(lag(ca, vrp, "the peer lacks "));
                }
            });
        }
        if (shared.isEmpty() && !lacked.isEmpty()) {
            return Optional.empty();
        }
        new TreeSet<>(shared).forEach(anchor -> lags.addAll(lacked.getOrDefault(anchor, List.of())));
        held.flip(0, theirs.size());
        if (!held.isEmpty()) {
            // One that no CA here holds is under a trust anchor that is not ours.
            PrefixHolders holders = new PrefixHolders(tree);
            held.stream()
                    .mapToObj(theirs::get)
                    .flatMap(vrp -> holders.of(vrp.prefix()).map(ca -> lag(ca, vrp, "this monitor lacks ")).stream())
                    .limit(MAX)
                    .forEach(lags::add);
        }
        return Optional.of(lags);
    }

    private static Disputes.Lag lag(Ca ca, Vrp vrp, String who) {
        return new Disputes.Lag(who + vrp, ca.point(), ca.keyId(), "", who + vrp + ".");
    }
}
