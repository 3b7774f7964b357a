package org.rollcall.history.opinion;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.rollcall.schemas.avro.Standing;
import org.rollcall.schemas.view.Ca;
import org.rollcall.schemas.view.CaTree;
import org.rollcall.schemas.view.Prefix;

/** Finds the CA that a VRP would come from, where no ROA says. */
public final class PrefixHolders {
    private final Map<Prefix, Ca> lowest = new HashMap<>();

    public PrefixHolders(CaTree tree) {
        tree.all().stream()
                .filter(ca -> ca.isCertified() && ca.standing() != Standing.PENDING)
                .forEach(ca -> ca.status().getResources().stream()
                        .flatMap(text -> Prefix.parse(text).stream())
                        .forEach(prefix -> lowest.merge(
                                prefix,
                                ca,
                                (one, other) -> tree.ancestors(other).size()
                                                > tree.ancestors(one).size()
                                        ? other
                                        : one)));
    }

    /** The lowest CA that is certified for it. A trust anchor's claim to every address tells nothing. */
    public Optional<Ca> of(Prefix prefix) {
        return IntStream.iterate(prefix.length(), length -> length > 0, length -> length - 1)
                .mapToObj(length -> lowest.get(prefix.widen(length)))
                .filter(Objects::nonNull)
                .findFirst();
    }
}
