package org.rollcall.issuer.lab;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.rollcall.issuer.Refusal;
import org.rollcall.rpki.object.Roa;
import org.rollcall.rpki.resource.Family;
import org.rollcall.rpki.resource.IpPrefix;
import org.rollcall.rpki.resource.Range;
import org.rollcall.rpki.resource.ResourceSet;
import org.rollcall.rpki.resource.Resources;

/**
 * A lab tree shaped like the global RPKI: a few registries with most CAs directly below them, most points tiny, and
 * ROAs spread unevenly. From 100,000 objects on, one manifest has 49,000 entries and one CRL 65,000.
 */
public final class Tree {
    /** Objects for each publication point in the global RPKI. */
    public static final double OBJECTS_PER_POINT = 10.3;

    private static final int GIANT_FROM = 100_000;
    private static final int GIANT_ENTRIES = 49_000;
    private static final int GIANT_CRL = 65_000;
    /** Each registry's share of the CAs, in hundredths. */
    private static final int[] SHARES = {42, 30, 14, 9, 5};
    /** CAs in a small repository of their own, where churn is cheap to serve. */
    public static final int BUSY = 400;

    private static final int BLOCK_BITS = 12;

    private final Lab lab;
    private final List<LabCa> inner = new ArrayList<>();
    private final List<LabCa> leaves = new ArrayList<>();
    private final List<Site> sites = new ArrayList<>();
    private final LabCa largest;

    /**
     * @param siteNamed where a repository of that name is served
     * @param progress told of each object made
     */
    public Tree(
            int points,
            int objects,
            Function<String, Site> siteNamed,
            LongSupplier clock,
            Duration lifetime,
            Runnable progress) {
        if (points < 3 || points > 500_000 || objects < 3 * points) {
            throw new Refusal("a tree has 3 to 500,000 points, and at least 3 objects for each");
        }
        Function<String, Site> site = name -> {
            sites.add(siteNamed.apply(name));
            return sites.get(sites.size() - 1);
        };
        lab = new Lab(site.apply("anchor"), clock, lifetime);
        List<LabCa> registries = new ArrayList<>();
        for (int i = 0; i < (points < 50 ? 1 : SHARES.length); i++) {
            registries.add(lab.anchor()
                    .child(
                            "registry" + i,
                            site.apply("registry" + i),
                            lab.anchor().resources()));
        }
        int count = points - 1 - registries.size();
        Site busy = count > 2 * BUSY ? site.apply("busy") : null;
        Site giant = objects >= GIANT_FROM && objects - 3 * points > GIANT_ENTRIES ? site.apply("giant") : null;
        leaves.addAll(IntStream.range(0, count)
                .parallel()
                .mapToObj(i -> {
                    LabCa registry = registries.get(registryOf(i) % registries.size());
                    Site home =
                            giant != null && i == count - 1 ? giant : busy != null && i < BUSY ? busy : registry.site();
                    return registry.child("ca" + i, home, resources(i));
                })
                .toList());
        largest = leaves.get(count - 1);
        int[] roas = spread(objects - 3 * points, count, giant != null);
        if (giant != null) {
            IntStream.range(0, GIANT_CRL)
                    .forEach(i -> largest.revoke(largest.nextSerial().shiftLeft(100)));
        }
        IntStream.range(0, count).parallel().forEach(i -> {
            IntStream indexes = IntStream.range(0, roas[i]);
            (roas[i] > 1000 ? indexes.parallel() : indexes).forEach(n -> {
                leaves.get(i).roa(fileName(i, n), roa(i, n));
                progress.run();
            });
            leaves.get(i).publish();
            IntStream.range(0, 3).forEach(each -> progress.run());
        });
        inner.add(lab.anchor());
        inner.addAll(registries);
        inner.forEach(LabCa::publish);
    }

    private static int registryOf(int index) {
        int registry = 0;
        for (int rest = index * 37 % 100; rest >= SHARES[registry]; registry++) {
            rest -= SHARES[registry];
        }
        return registry;
    }

    /** One ROA for each CA as far as they go, and the rest by a power law. */
    private static int[] spread(int total, int cas, boolean giant) {
        int[] roas = new int[cas];
        int ordinary = giant ? cas - 1 : cas;
        int left = total - (giant ? GIANT_ENTRIES - 1 : 0);
        roas[cas - 1] = giant ? GIANT_ENTRIES - 1 : 0;
        Random random = new Random(6486);
        for (int i = 0; i < left; i++) {
            roas[
                    i < ordinary
                            ? i
                            : ordinary
                                    - 1
                                    - (int) (ordinary
                                            * Math.pow(Math.abs(random.nextDouble() * random.nextDouble()), 2.2))]++;
        }
        return roas;
    }

    /** A /20 from 10.0.0.0 upwards, a /48 in 2001:db8::/32 and beyond, and a private AS number. */
    private static Resources resources(int index) {
        BigInteger asn = BigInteger.valueOf(asn(index));
        return new Resources(
                ResourceSet.of(List.of(new IpPrefix(Family.IPV4, v4(index), 32 - BLOCK_BITS).range())),
                ResourceSet.of(List.of(new IpPrefix(Family.IPV6, v6(index), 48).range())),
                ResourceSet.of(List.of(new Range(asn, asn))));
    }

    private static long asn(int index) {
        return index < 1000 ? 64_512 + index : 4_200_000_000L + index;
    }

    private static BigInteger v4(int index) {
        return BigInteger.valueOf((10L << 24) + ((long) index << BLOCK_BITS));
    }

    private static BigInteger v6(int index) {
        return BigInteger.valueOf((0x20010db8L << 16) + index).shiftLeft(80);
    }

    private static Roa roa(int index, int n) {
        List<Roa.Entry> prefixes = new ArrayList<>();
        if (n < 16) {
            prefixes.add(new Roa.Entry(new IpPrefix(Family.IPV4, v4(index).add(BigInteger.valueOf(n << 8)), 24), 24));
        }
        if (n >= 16 || n % 2 == 1) {
            prefixes.add(new Roa.Entry(
                    new IpPrefix(
                            Family.IPV6,
                            v6(index).add(BigInteger.valueOf(n % 65_536).shiftLeft(64)),
                            64),
                    64));
        }
        return new Roa(asn(index), prefixes);
    }

    /** As long as the names that registries use, which sets the size of a manifest. */
    private static String fileName(int index, int n) {
        return UUID.nameUUIDFromBytes((index + " " + n).getBytes(US_ASCII)) + ".roa";
    }

    public Lab lab() {
        return lab;
    }

    public List<Site> sites() {
        return sites;
    }

    /** The CAs with ROAs and no children. */
    public List<LabCa> leaves() {
        return leaves;
    }

    public List<LabCa> all() {
        return Stream.concat(inner.stream(), leaves.stream()).toList();
    }

    public LabCa largest() {
        return largest;
    }

    /** Honest activity: one of a leaf's ROAs is issued again. */
    public void reissueRoa(int leaf) {
        leaves.get(leaf).roa(fileName(leaf, 0), roa(leaf, 0));
        leaves.get(leaf).publish();
    }
}
