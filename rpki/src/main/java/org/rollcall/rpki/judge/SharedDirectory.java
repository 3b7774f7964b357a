package org.rollcall.rpki.judge;

import static java.util.Comparator.comparing;
import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.rollcall.rpki.KeyId;
import org.rollcall.rpki.Policy;
import org.rollcall.rpki.Uris;
import org.rollcall.rpki.object.Flaw;
import org.rollcall.rpki.object.Manifest.FileAndHash;
import org.rollcall.rpki.object.Reason;
import org.rollcall.rpki.state.Authority;
import org.rollcall.rpki.state.CaReport;
import org.rollcall.rpki.state.Content;
import org.rollcall.rpki.state.Finding;
import org.rollcall.rpki.state.Finding.Code;
import org.rollcall.rpki.state.Summary;

/** The tests that take every CA of a directory together: RFC 6486 §6.1, step 2. */
final class SharedDirectory {
    private final List<CaVerdict> verdicts;
    private final PointFiles files;
    private final Set<KeyId> retired;
    private final Policy policy;
    private final Map<KeyId, List<Finding>> findings = new HashMap<>();

    private SharedDirectory(List<CaVerdict> verdicts, PointFiles files, Set<KeyId> retired, Policy policy) {
        this.verdicts = verdicts;
        this.files = files;
        this.retired = retired;
        this.policy = policy;
        verdicts.forEach(verdict -> findings.put(
                verdict.authority().key(), new ArrayList<>(verdict.report().findings())));
    }

    /** Each CA's report, with the directory's findings added. */
    static List<CaReport> judge(List<CaVerdict> verdicts, PointFiles files, Set<KeyId> retired, Policy policy) {
        SharedDirectory directory = new SharedDirectory(verdicts, files, retired, policy);
        Map<String, List<CaVerdict>> bySource = new TreeMap<>();
        List<CaVerdict> owners =
                verdicts.stream().filter(verdict -> !isUnseen(verdict)).toList();
        for (CaVerdict verdict : verdicts) {
            if (directory.isStranger(verdict, owners)) {
                directory.of(verdict).clear();
                directory
                        .of(verdict)
                        .add(Finding.of(
                                Code.DEVIATION,
                                Uris.fileName(verdict.authority().certificate()),
                                List.of(Flaw.of(
                                        Reason.FOREIGN_DIRECTORY,
                                        "a directory that this CA publishes in",
                                        verdict.authority().certificate() + " naming another CA's, where its own "
                                                + verdict.authority().manifestName() + " is not served"))));
            } else {
                bySource.computeIfAbsent(verdict.source(), source -> new ArrayList<>())
                        .add(verdict);
            }
        }
        bySource.forEach(directory::completeness);
        return directory.reports();
    }

    private List<CaReport> reports() {
        return verdicts.stream()
                .map(verdict -> verdict.report()
                        .with(of(verdict).stream()
                                .sorted(comparing(Finding::code))
                                .toList()))
                .toList();
    }

    private List<Finding> of(CaVerdict verdict) {
        return requireNonNull(findings.get(verdict.authority().key()));
    }

    private static boolean isUnseen(CaVerdict verdict) {
        return verdict.memory().sequence().highest() == null && verdict.report().served() == null;
    }

    /** Anyone can name any directory. A new key, or another resource class, differs: the same parent, and a manifest name of its own. */
    private boolean isStranger(CaVerdict verdict, List<CaVerdict> owners) {
        Authority authority = verdict.authority();
        return isUnseen(verdict)
                && !owners.isEmpty()
                && verdict.report().standing() != CaReport.Standing.PENDING
                && owners.stream()
                        .map(CaVerdict::authority)
                        .noneMatch(owner -> owner.issuer().equals(authority.issuer())
                                && !owner.manifestName().equals(authority.manifestName()))
                && files.issuedBy(verdict.source(), authority.key()).isEmpty();
    }

    private void completeness(String source, List<CaVerdict> cas) {
        if (cas.size() == 1 && cas.get(0).exact()) {
            return;
        }
        Map<String, Summary> served = files.served(source);
        Map<KeyId, CaVerdict> listing = new TreeMap<>();
        Map<String, CaVerdict> listedBy = new HashMap<>();
        Set<String> accountedFor = new HashSet<>();
        Map<KeyId, List<String>> twice = new TreeMap<>();
        for (CaVerdict ca : cas) {
            accountedFor.addAll(ca.accountedFor());
            Edition current = ca.current();
            if (current == null) {
                continue;
            }
            listing.put(ca.authority().key(), ca);
            // An unlisted CRL is crl-missing already, but RFC 6486 §6.5 has its own warning for it.
            if (policy.allOrNothing()) {
                accountedFor.add(current.ee().crl());
            }
            for (FileAndHash entry : current.content().files()) {
                CaVerdict earlier = listedBy.putIfAbsent(entry.file(), ca);
                if (earlier != null) {
                    Summary file = served.get(entry.file());
                    CaVerdict blamed =
                            file != null && file.issuer().equals(ca.authority().key()) ? earlier : ca;
                    twice.computeIfAbsent(blamed.authority().key(), key -> new ArrayList<>())
                            .add(entry.file());
                }
            }
        }
        twice.forEach((key, names) ->
                requireNonNull(findings.get(key)).add(Finding.of(Code.LISTED_TWICE, new HashSet<>(names), "")));
        List<String> rest = served.keySet().stream()
                .filter(name -> !listedBy.containsKey(name) && !accountedFor.contains(name))
                .toList();
        if (listing.isEmpty() || rest.isEmpty()) {
            return;
        }
        Set<KeyId> certified = cas.stream().map(ca -> ca.authority().key()).collect(Collectors.toSet());
        Predicate<String> leftover = leftovers(served, certified, retired, policy);
        Map<KeyId, List<String>> unlisted = new TreeMap<>();
        for (String name : rest) {
            Summary file = requireNonNull(served.get(name));
            boolean anchorItself = file.content() instanceof Content.Subject subject
                    && subject.key().equals(file.issuer())
                    && certified.contains(subject.key());
            // While a CA has no manifest to go by, a file of unknown origin may well be its own.
            if (!anchorItself
                    && !leftover.test(name)
                    && (listing.containsKey(file.issuer()) || listing.size() == cas.size())) {
                KeyId blamed = listing.containsKey(file.issuer())
                        ? file.issuer()
                        : listing.keySet().iterator().next();
                unlisted.computeIfAbsent(blamed, key -> new ArrayList<>()).add(name);
            }
        }
        unlisted.forEach(
                (key, names) -> requireNonNull(findings.get(key)).add(Finding.of(Code.FILES_UNLISTED, names, "")));
    }

    /** Tells the files of a retired key, or of one that is not certified yet: those have a manifest of their own here. */
    static Predicate<String> leftovers(
            Map<String, Summary> served, Set<KeyId> certified, Set<KeyId> retired, Policy policy) {
        Set<KeyId> keys = new HashSet<>(retired);
        Set<String> names = new HashSet<>();
        for (Summary file : served.values()) {
            if (file.content() instanceof Content.Listing listing
                    && !certified.contains(file.issuer())
                    && Flaw.fatal(file.flaws(), policy).isEmpty()
                    && file.flaws().stream().noneMatch(flaw -> flaw.reason() == Reason.WRONG_LOCATION)) {
                keys.add(file.issuer());
                listing.manifest().files().forEach(entry -> names.add(entry.file()));
            }
        }
        return name -> {
            KeyId issuer = requireNonNull(served.get(name)).issuer();
            return keys.contains(issuer) || (names.contains(name) && !certified.contains(issuer));
        };
    }
}
