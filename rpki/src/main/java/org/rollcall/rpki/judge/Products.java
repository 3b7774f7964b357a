package org.rollcall.rpki.judge;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.rollcall.rpki.Hash;
import org.rollcall.rpki.Limits;
import org.rollcall.rpki.object.Flaw;
import org.rollcall.rpki.object.Reason;
import org.rollcall.rpki.object.Reason.Weight;
import org.rollcall.rpki.state.Authority;
import org.rollcall.rpki.state.CaReport;
import org.rollcall.rpki.state.Content;
import org.rollcall.rpki.state.Issuance;
import org.rollcall.rpki.state.Summary;

/** Validates a set of files against their CA, and sorts them into payloads, children and faults. */
final class Products {
    final List<CaReport.RoaFile> roas = new ArrayList<>();
    final List<Authority> children = new ArrayList<>();
    final SortedMap<String, List<Flaw>> invalid = new TreeMap<>();
    final SortedMap<String, List<Flaw>> deviations = new TreeMap<>();
    final List<String> outOfScope = new ArrayList<>();
    final Content.Revocations crl;

    private final Issuer issuer;
    private final String crlName;
    private final long time;
    private final long now;
    private final Deadline deadline;
    private final MessageDigest payloads = Hash.digest("SHA-256");
    private long delegatedRanges;

    /** @param time when to validate, which is {@code now} unless the manifest's window lies elsewhere */
    Products(Issuer issuer, Content.Revocations crl, String crlName, long time, long now, Deadline deadline) {
        this.issuer = issuer;
        this.crl = crl;
        this.crlName = crlName;
        this.time = time;
        this.now = now;
        this.deadline = deadline;
    }

    void add(String name, Summary file) {
        Issuance issuance = file.issuance();
        if (issuance != null && !issuer.issued(file) && isWellFormed(file)) {
            outOfScope.add(name);
            return;
        }
        List<Flaw> flaws = issuer.flaws(file, crl, time);
        if (issuance != null) {
            deadline.window(issuance.notBefore(), issuance.notAfter());
            if (!crlName.isEmpty()
                    && !issuance.crl().isEmpty()
                    && !issuance.crl().equals(crlName)) {
                flaws.add(Flaw.of(Reason.OTHER_CRL, crlName, issuance.crl()));
            }
        }
        List<Flaw> fatal = Flaw.fatal(flaws, issuer.policy());
        if (!fatal.isEmpty()) {
            invalid.put(name, fatal);
            return;
        }
        tolerate(name, flaws);
        if (file.content() instanceof Content.Origins origins) {
            roas.add(new CaReport.RoaFile(name, origins.roa()));
            payloads.update(name.getBytes(UTF_8));
            payloads.update(file.hash().bytes());
        } else if (file.content() instanceof Content.Subject child && issuance != null && now <= issuance.notAfter()) {
            delegate(name, issuer.certify(child, issuance, name));
        }
    }

    private void delegate(String name, Authority child) {
        delegatedRanges += child.resources().rangeCount();
        if (delegatedRanges <= Limits.DELEGATED_RANGES) {
            children.add(child);
        } else {
            invalid.put(
                    name,
                    List.of(Flaw.of(
                            Reason.LIMIT_EXCEEDED,
                            "at most " + Limits.DELEGATED_RANGES + " ranges delegated by one CA",
                            "more")));
        }
    }

    /** Another CA's object names its own point, so its location says nothing more. */
    private boolean isWellFormed(Summary file) {
        return Flaw.fatal(file.flaws(), issuer.policy()).stream()
                .allMatch(flaw -> flaw.reason() == Reason.WRONG_LOCATION);
    }

    void tolerate(String name, List<Flaw> flaws) {
        List<Flaw> tolerated = Flaw.weighing(flaws, Weight.DEVIATION, issuer.policy());
        if (!tolerated.isEmpty()) {
            deviations.merge(
                    name,
                    tolerated,
                    (x, y) -> Stream.concat(x.stream(), y.stream()).toList());
        }
    }

    /** Call once, after the last file. */
    Hash payloadDigest() {
        return Hash.fromBytes(payloads.digest());
    }
}
