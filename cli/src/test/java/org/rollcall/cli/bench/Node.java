package org.rollcall.cli.bench;

import java.nio.file.Path;
import java.util.Map;
import org.rollcall.cli.embedded.Broker;

/** One of three brokers, as a process: {@code DIRECTORY ID CLUSTER-ID PORT CONTROLLER-PORT VOTERS}. */
public final class Node {
    private Node() {}

    public static void main(String[] arguments) {
        new Broker(
                Path.of(arguments[0]),
                Integer.parseInt(arguments[3]),
                Integer.parseInt(arguments[4]),
                Map.of(
                        "node.id",
                        arguments[1],
                        "cluster.id",
                        arguments[2],
                        "controller.quorum.voters",
                        arguments[5],
                        "controller.quorum.election.timeout.ms",
                        "1000",
                        "broker.session.timeout.ms",
                        "6000",
                        "default.replication.factor",
                        "3",
                        "min.insync.replicas",
                        "2",
                        "offsets.topic.replication.factor",
                        "3",
                        "transaction.state.log.replication.factor",
                        "3",
                        "transaction.state.log.min.isr",
                        "2"));
        System.out.println("started");
    }
}
