package org.rollcall.issuer.lab;

import static java.util.stream.Collectors.joining;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.rollcall.issuer.Refusal;
import org.rollcall.rpki.Uris;
import org.rollcall.rpki.object.ObjectParser;
import org.rollcall.rpki.object.Roa;
import org.rollcall.rpki.object.RpkiObject;
import org.rollcall.rpki.resource.Family;
import org.rollcall.rpki.resource.IpPrefix;

/** A way to spoil one CA's publication point, named after the alert that it must raise. */
public enum Fault {
    MANIFEST_MISSING((lab, ca) -> lab.remove(ca.manifestUri())),
    MANIFEST_INVALID((lab, ca) -> ca.publish(draft -> draft.revokeItself = true)),
    MANIFEST_STALE((lab, ca) -> ca.publish(draft -> draft.nextUpdate = draft.thisUpdate + 1)),
    MANIFEST_PREMATURE((lab, ca) -> ca.publish(draft -> {
        draft.thisUpdate = lab.now() + 3600;
        draft.nextUpdate = draft.thisUpdate + lab.lifetime().toSeconds();
    })),
    FILES_UNLISTED((lab, ca) -> {
        signRoa(ca);
        lab.put(ca.point() + Fault.FILE, ca.product(Fault.FILE));
        ca.withdraw(Fault.FILE);
    }),
    FILES_MISSING((lab, ca) -> lab.remove(publishRoa(ca))),
    HASH_MISMATCH((lab, ca) -> {
        String uri = ca.point()
                + ca.files().stream()
                        .filter(file -> file.endsWith(".roa"))
                        .findFirst()
                        .orElse(Fault.FILE);
        byte[] earlier = lab.files().containsKey(uri) ? lab.get(uri) : lab.get(publishRoa(ca));
        ca.roa(Uris.fileName(uri), (Roa) ((RpkiObject.Signed) ObjectParser.parse(uri, earlier)).payload());
        ca.publish();
        lab.put(uri, earlier);
    }),
    /** A rollback: the next manifest is shown, and then the one before it is served again. */
    MANIFEST_NUMBER_REGRESSED(null),
    MANIFEST_NUMBER_REUSED((lab, ca) -> ca.publish(draft -> draft.number = ca.number())),
    MANIFEST_TIME_REGRESSED((lab, ca) -> ca.publish(draft -> {
        draft.thisUpdate = ca.thisUpdate() - 1;
    })),
    MANIFEST_NUMBER_GAP((lab, ca) -> ca.publish(draft -> draft.number = draft.number.add(BigInteger.TEN))),
    CRL_MISSING((lab, ca) -> ca.publish(draft -> draft.listCrl = false)),
    CRL_INVALID((lab, ca) -> ca.publish(draft -> draft.crl = Fault::corrupt)),
    CRL_STALE((lab, ca) -> ca.publish(draft -> draft.crlNextUpdate = draft.thisUpdate + 1)),
    OUT_OF_SCOPE((lab, ca) -> {
        ca.add("fault.cer", lab.get(ca.signer().certificateUri()), BigInteger.ONE);
        ca.publish();
    }),
    OBJECT_INVALID((lab, ca) -> {
        signRoa(ca);
        ca.revoke(Fault.FILE);
        ca.publish();
    });

    private static final String FILE = "fault.roa";

    private final @Nullable BiConsumer<Lab, LabCa> spoil;

    Fault(@Nullable BiConsumer<Lab, LabCa> spoil) {
        this.spoil = spoil;
    }

    public static Fault named(String name) {
        String wanted = name.strip().toLowerCase(Locale.ROOT).replace('_', '-');
        return Arrays.stream(values())
                .filter(fault -> fault.code().equals(wanted)
                        || (fault == MANIFEST_NUMBER_REGRESSED && wanted.equals("rollback")))
                .findFirst()
                .orElseThrow(() -> new Refusal(name + ": no such fault; there are "
                        + Arrays.stream(values()).map(Fault::code).collect(joining(", "))));
    }

    public String code() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** @param show makes the present state visible, for a fault that needs a state before it */
    public void apply(Lab lab, LabCa ca, Runnable show) {
        if (spoil != null) {
            spoil.accept(lab, ca);
            return;
        }
        Map<String, byte[]> earlier = ca.served();
        ca.publish();
        show.run();
        earlier.forEach(lab::put);
    }

    /** Undoes any fault, as a CA would: by publishing again. */
    public static void repair(Lab lab, LabCa ca) {
        ca.withdraw(FILE);
        ca.withdraw("fault.cer");
        lab.remove(ca.point() + FILE);
        ca.publish();
    }

    /** The same bytes, with the last bit of the signature turned. */
    public static byte[] corrupt(byte[] object) {
        byte[] copy = object.clone();
        copy[copy.length - 1] ^= 1;
        return copy;
    }

    private static void signRoa(LabCa ca) {
        IpPrefix prefix =
                new IpPrefix(Family.IPV4, ca.resources().ipv4().ranges().get(0).low(), 24);
        ca.roa(FILE, new Roa(64_511, List.of(new Roa.Entry(prefix, prefix.length()))));
    }

    private static String publishRoa(LabCa ca) {
        signRoa(ca);
        ca.publish();
        return ca.point() + FILE;
    }
}
