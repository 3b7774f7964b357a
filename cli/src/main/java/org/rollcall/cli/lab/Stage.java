package org.rollcall.cli.lab;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.rollcall.issuer.lab.Fault;
import org.rollcall.issuer.lab.LabCa;
import org.rollcall.issuer.lab.RrdpServer;
import org.rollcall.issuer.lab.Tree;
import org.rollcall.rpki.Tal;

/** A generated tree on show over RRDP, with the means to spoil and repair it. */
public final class Stage implements AutoCloseable {
    private final RrdpServer server;
    private final Tree tree;
    private final Tal tal;
    private final Path root;
    private final Set<LabCa> spoiled = new HashSet<>();
    private int churned;
    private boolean held;

    /** Writes the TAL and the TLS root into the directory. */
    public Stage(String name, Path directory, InetSocketAddress address, int points, int objects, Runnable progress)
            throws IOException {
        server = new RrdpServer(address.getHostString(), address.getPort());
        try {
            tree = new Tree(
                    points, objects, server::site, () -> Instant.now().getEpochSecond(), Duration.ofDays(1), progress);
            tal = tree.lab().tal(name, server.anchorUri());
            server.show(tree.lab());
            root = Files.writeString(
                    Files.createDirectories(directory).resolve("root.pem"),
                    server.tls().rootPem());
            Files.write(directory.resolve(name + ".tal"), tal.encode());
        } catch (IOException | RuntimeException e) {
            server.close();
            throw e;
        }
    }

    public Tree tree() {
        return tree;
    }

    public Tal tal() {
        return tal;
    }

    public Path root() {
        return root;
    }

    public RrdpServer server() {
        return server;
    }

    public synchronized void spoil(Fault fault, LabCa ca) {
        if (!spoiled.add(ca)) {
            Fault.repair(tree.lab(), ca);
        }
        fault.apply(tree.lab(), ca, this::show);
        show();
    }

    public synchronized void repair(LabCa ca) {
        spoiled.remove(ca);
        Fault.repair(tree.lab(), ca);
        show();
    }

    public synchronized List<LabCa> spoiled() {
        return List.copyOf(spoiled);
    }

    /** Honest activity: so many sound CAs, of the first few hundred in turn, issue their next manifest. */
    public synchronized void churn(int count) {
        List<LabCa> busy =
                tree.leaves().subList(0, Math.min(Tree.BUSY, tree.leaves().size()));
        IntStream.range(0, count)
                .mapToObj(i -> busy.get(churned++ % busy.size()))
                .filter(ca -> !spoiled.contains(ca))
                .forEach(LabCa::publish);
        show();
    }

    public synchronized void reissueRoa(LabCa leaf) {
        tree.reissueRoa(tree.leaves().indexOf(leaf));
        show();
    }

    /** Keeps a lab that runs for days from going stale. */
    public synchronized void renew() {
        long halfLife = tree.lab().now() - tree.lab().lifetime().toSeconds() / 2;
        tree.all().stream()
                .filter(ca -> ca.thisUpdate() < halfLife && !spoiled.contains(ca))
                .forEach(LabCa::publish);
        show();
    }

    /** Serves several changes as one delta. */
    public synchronized void together(Runnable changes) {
        held = true;
        try {
            changes.run();
        } finally {
            held = false;
        }
        show();
    }

    private void show() {
        if (!held) {
            server.show(tree.lab());
        }
    }

    @Override
    public void close() {
        server.close();
    }
}
