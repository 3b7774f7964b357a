package org.rollcall.cli.embedded;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import org.rollcall.schemas.Failure;

/** Finds free ports on loopback. */
public final class Ports {
    private static final Set<Integer> GIVEN = ConcurrentHashMap.newKeySet();

    private Ports() {}

    /** @param wanted the port to have if it is free; 0 for any */
    public static int free(int wanted) {
        // Below the range that outgoing connections use, so that none takes the port before it is bound.
        int port = wanted;
        for (int tries = 0;
                tries < 1000;
                tries++, port = ThreadLocalRandom.current().nextInt(20_000, 32_000)) {
            if (port != 0 && (port == wanted || GIVEN.add(port)) && isFree(port)) {
                return port;
            }
        }
        throw new Failure("there is no free port on loopback");
    }

    private static boolean isFree(int port) {
        try (ServerSocket probe = new ServerSocket(port, 1, InetAddress.getByName("127.0.0.1"))) {
            return probe.isBound();
        } catch (IOException taken) {
            return false;
        }
    }
}
