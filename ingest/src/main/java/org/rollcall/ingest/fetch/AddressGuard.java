package org.rollcall.ingest.fetch;

import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.rollcall.schemas.view.Prefix;

/** Resolves names, and refuses the addresses that a certificate must not be able to send a monitor to. */
public final class AddressGuard {
    /** IANA's special-purpose blocks that are not globally reachable, and those that embed an IPv4 address. */
    private static final List<Prefix> DUBIOUS = Stream.of(
                    "0.0.0.0/8",
                    "10.0.0.0/8",
                    "100.64.0.0/10",
                    "127.0.0.0/8",
                    "169.254.0.0/16",
                    "172.16.0.0/12",
                    "192.0.0.0/24",
                    "192.168.0.0/16",
                    "198.18.0.0/15",
                    "224.0.0.0/3",
                    "::/96",
                    "::ffff:0:0/96",
                    "64:ff9b:1::/48",
                    "2002::/16",
                    "fc00::/7",
                    "fe80::/9",
                    "ff00::/8")
            .map(text -> Prefix.parse(text).orElseThrow())
            .toList();

    private static final Prefix NAT64 = Prefix.parse("64:ff9b::/96").orElseThrow();

    private final boolean allowDubious;
    private final Set<String> privateHosts = ConcurrentHashMap.newKeySet();

    public AddressGuard(boolean allowDubious) {
        this.allowDubious = allowDubious;
    }

    /** The caller must connect to these very addresses, or the name could resolve differently a second time. */
    InetAddress[] resolve(String host) throws UnknownHostException {
        InetAddress[] addresses = InetAddress.getAllByName(host);
        if (!allowDubious && Arrays.stream(addresses).anyMatch(AddressGuard::isDubious)) {
            throw new Refused(host);
        }
        if (Arrays.stream(addresses).allMatch(AddressGuard::isDubious)) {
            privateHosts.add(host);
        } else {
            privateHosts.remove(host);
        }
        return addresses;
    }

    /** Behind a proxy, a name that does not resolve here may still resolve there. */
    void checkForProxy(String host) throws Refused {
        try {
            resolve(host);
        } catch (Refused e) {
            throw e;
        } catch (UnknownHostException e) {
            privateHosts.remove(host);
        }
    }

    /** Whether the host last resolved to the operator's own network, which may be polled as often as they like. */
    public boolean isPrivate(String host) {
        return privateHosts.contains(host);
    }

    static boolean isDubious(InetAddress address) {
        ByteBuffer bits = ByteBuffer.allocate(16).put(address.getAddress());
        boolean v6 = address instanceof Inet6Address;
        Prefix host = new Prefix(v6, bits.getLong(0), bits.getLong(8), v6 ? 128 : 32);
        return DUBIOUS.stream()
                .anyMatch((NAT64.overlaps(host) ? new Prefix(false, host.low() << 32, 0, 32) : host)::overlaps);
    }

    static final class Refused extends UnknownHostException {
        private static final long serialVersionUID = 1;

        Refused(String host) {
            super(host + " has a private or link-local address; --allow-dubious-hosts permits that");
        }
    }
}
