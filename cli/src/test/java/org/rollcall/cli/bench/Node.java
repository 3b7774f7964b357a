package org.rollcall.cli.bench;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.rollcall.cli.embedded.Broker;

/** One of three brokers, as a process: {@code DIRECTORY ID CLUSTER-ID PORT CONTROLLER-PORT VOTERS}. */
public final class Node {
    /** As on a usual cluster: replicas in place of flushes, and a dead broker is fenced. */
    private static final Map<String, String> REPLICATED = Map.of(
            "controller.quorum.election.timeout.ms", "1000",
            "broker.heartbeat.interval.ms", "1000",
            "broker.session.timeout.ms", "6000",
            "default.replication.factor", "3",
            "min.insync.replicas", "2",
            "offsets.topic.replication.factor", "3",
            "transaction.state.log.replication.factor", "3",
            "transaction.state.log.min.isr", "2");

    private Node() {}

    public static void main(String[] arguments) {
        Map<String, String> config = new HashMap<>(REPLICATED);
        config.putAll(Broker.UNFLUSHED);
        config.put("node.id", arguments[1]);
        config.put("cluster.id", arguments[2]);
        config.put("controller.quorum.voters", arguments[5]);
        new Broker(Path.of(arguments[0]), Integer.parseInt(arguments[3]), Integer.parseInt(arguments[4]), config);
        System.out.println("started");
    }
}
