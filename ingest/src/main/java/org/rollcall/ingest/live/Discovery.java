package org.rollcall.ingest.live;

import static java.util.Comparator.comparing;

import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rollcall.schemas.avro.AuthorityRecord;
import org.rollcall.schemas.view.Scope;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The repositories to fetch, from {@code rpki.authorities}: only a validated certificate sends ingest anywhere. */
final class Discovery {
    private static final Logger LOG = LoggerFactory.getLogger(Discovery.class);
    /** One CA could otherwise name any number of servers. */
    private static final int REPOSITORIES_PER_ANCHOR = 1000;

    private final Scope scope;
    private final Map<String, Node> certificates = new HashMap<>();
    private final Map<String, Long> namedAt = new HashMap<>();
    private Map<String, Set<String>> wanted = Map.of();
    private boolean stale;
    private Instant changedAt = Instant.EPOCH;

    private record Node(String ca, String issuer, String point, String repository, String trustAnchor, int depth) {}

    Discovery(Scope scope) {
        this.scope = scope;
    }

    void accept(String id, @Nullable AuthorityRecord record) {
        stale = true;
        changedAt = Instant.now();
        if (record == null) {
            certificates.remove(id);
            return;
        }
        certificates.put(
                id,
                new Node(
                        (record.getPoint() + "#" + record.getKeyId()).intern(),
                        record.getIssuer().intern(),
                        record.getPoint(),
                        record.getRepository().intern(),
                        record.getTrustAnchor().intern(),
                        record.getAncestors().size()));
        if (!record.getRepository().equals(record.getIssuerRepository())) {
            namedAt.put(record.getRepository(), Instant.now().getEpochSecond());
        }
    }

    /** Whether a certificate came lately, so that more may follow, as in a first walk down the tree. */
    boolean isChanging() {
        return Instant.now().isBefore(changedAt.plusSeconds(5));
    }

    /** When another repository last put a CA in this one. The judge waits for a fetch that began after that. */
    long namedAt(String repository) {
        return namedAt.getOrDefault(repository, 0L);
    }

    /** By repository, the points of its CAs. */
    Map<String, Set<String>> wanted() {
        if (stale) {
            stale = false;
            Map<String, Set<String>> points = new HashMap<>();
            Map<String, Integer> counts = new HashMap<>();
            inScope().stream()
                    .sorted(comparing(Node::depth).thenComparing(node -> !wanted.containsKey(node.repository)))
                    .forEach(node -> {
                        int count = points.containsKey(node.repository)
                                ? 0
                                : counts.merge(node.trustAnchor, 1, Integer::sum);
                        if (count <= REPOSITORIES_PER_ANCHOR) {
                            points.computeIfAbsent(node.repository, repository -> new HashSet<>())
                                    .add(node.point);
                        } else if (count == REPOSITORIES_PER_ANCHOR + 1) {
                            LOG.warn(
                                    "{} has more than {} repositories; {} and further ones are not fetched",
                                    node.trustAnchor,
                                    REPOSITORIES_PER_ANCHOR,
                                    node.repository);
                        }
                    });
            wanted = points;
            namedAt.keySet().retainAll(points.keySet());
        }
        return wanted;
    }

    /** Until every chosen CA has been found there is no telling where it hangs, so everything is fetched. */
    private Collection<Node> inScope() {
        Collection<Node> all = certificates.values();
        if (scope.isAll()
                || scope.entries().stream()
                        .anyMatch(entry -> all.stream().noneMatch(node -> names(new Scope(List.of(entry)), node)))) {
            return all;
        }
        List<Node> downwards = all.stream().sorted(comparing(Node::depth)).toList();
        Set<String> chosen = new HashSet<>();
        downwards.stream()
                .filter(node -> names(scope, node) || chosen.contains(node.issuer))
                .forEach(node -> chosen.add(node.ca));
        for (int i = downwards.size() - 1; i >= 0; i--) {
            if (chosen.contains(downwards.get(i).ca)) {
                chosen.add(downwards.get(i).issuer);
            }
        }
        return downwards.stream().filter(node -> chosen.contains(node.ca)).toList();
    }

    private static boolean names(Scope scope, Node node) {
        return scope.names(node.point, node.repository, node.ca.substring(node.point.length() + 1));
    }
}
