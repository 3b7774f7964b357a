package org.rollcall.rpki.judge;

import static java.util.Comparator.comparing;
import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rollcall.rpki.KeyId;
import org.rollcall.rpki.Limits;
import org.rollcall.rpki.Policy;
import org.rollcall.rpki.object.Flaw;
import org.rollcall.rpki.object.Reason;
import org.rollcall.rpki.object.RsaKey;
import org.rollcall.rpki.resource.Resources;
import org.rollcall.rpki.state.Authority;
import org.rollcall.rpki.state.Content;
import org.rollcall.rpki.state.Issuance;
import org.rollcall.rpki.state.Summary;

/** One CA, as the issuer that its products are checked against (RFC 6487 §7.2). */
public final class Issuer {
    /** rpki-client drops a CA with this many above it, and so all below that one. */
    private static final int DEEPEST_FOR_ALL = 12;

    private final Authority authority;
    private final Policy policy;
    private final RsaKey key;
    // A registry has tens of thousands of children, and each gets these.
    private final String caId;
    private final String repository;
    private final List<KeyId> path;

    /** The children that have no flaw under it, whatever the time and the CRL; null if none is remembered. */
    private final @Nullable Map<Summary, Children.Certified> flawless;

    public Issuer(Authority authority, Policy policy) {
        this(authority, policy, null);
    }

    Issuer(Authority authority, Policy policy, @Nullable Map<Summary, Children.Certified> flawless) {
        this.flawless = flawless;
        this.authority = authority;
        this.policy = policy;
        this.key = new RsaKey(authority.subject().modulus());
        this.caId = authority.caId();
        this.repository = authority.repository();
        this.path = authority.path();
    }

    Authority authority() {
        return authority;
    }

    Policy policy() {
        return policy;
    }

    boolean issued(Summary file) {
        return file.issuer().equals(authority.key());
    }

    Summary verified(Summary file) {
        return file.verifiedBy(key);
    }

    /** Every flaw that neither time nor a CRL has a part in. */
    List<Flaw> signingFlaws(Summary file) {
        if (flawless != null && flawless.containsKey(file)) {
            return List.of();
        }
        Issuance issuance = file.issuance();
        if (issuance == null) {
            return file.flaws();
        }
        if (!issued(file)) {
            return file.with(Flaw.of(Reason.ISSUER_MISMATCH, "issuer key " + authority.key(), issuance.issuer()))
                    .flaws();
        }
        List<Flaw> flaws = new ArrayList<>(verified(file).flaws());
        if (!issuance.issuerName().equalsIgnoreCase(authority.subject().name())) {
            flaws.add(Flaw.of(Reason.ISSUER_NAME, authority.subject().name(), issuance.issuerName()));
        } else if (!issuance.issuerName().equals(authority.subject().name())) {
            flaws.add(Flaw.of(Reason.ISSUER_NAME_CASE, authority.subject().name(), issuance.issuerName()));
        }
        if (file.content() instanceof Content.Subject && authority.ancestors().size() + 1 == DEEPEST_FOR_ALL) {
            flaws.add(Flaw.of(
                    Reason.CHAIN_TOO_DEEP, "a CA with fewer than " + DEEPEST_FOR_ALL + " above it", DEEPEST_FOR_ALL));
        }
        flaws.addAll(pathFlaws(file, issuance));
        return flaws;
    }

    /** The flaws that another certificate for the same key might not give it. */
    List<Flaw> pathFlaws(Summary file, Issuance issuance) {
        List<Flaw> flaws = new ArrayList<>(0);
        issuance.resources()
                .firstOutside(authority.resources())
                .ifPresent(outside -> flaws.add(Flaw.of(
                        Reason.OVERCLAIM,
                        "resources within " + authority.resources().brief(),
                        outside)));
        if (file.content() instanceof Content.Subject child) {
            if (child.key().equals(authority.key()) || authority.ancestors().contains(child.key())) {
                flaws.add(Flaw.of(Reason.KEY_CYCLE, "a key that is not on its own path", child.key()));
            }
            if (authority.ancestors().size() + 2 > Limits.CHAIN_DEPTH
                    || authority.subject().multiUse()) {
                flaws.add(Flaw.of(
                        Reason.LIMIT_EXCEEDED, "a chain of at most " + Limits.CHAIN_DEPTH + " CAs", "a longer one"));
            }
            tooManyRanges(issuance.resources().resolve(authority.resources())).ifPresent(flaws::add);
        }
        return flaws;
    }

    /** A validated certificate travels in one record, in which an IPv6 range takes as much as four others. */
    static Optional<Flaw> tooManyRanges(Resources resources) {
        int ipv6 = resources.ipv6().ranges().size();
        return ipv6 + (resources.rangeCount() - ipv6) / 4 <= Limits.CA_RESOURCE_RANGES
                ? Optional.empty()
                : Optional.of(Flaw.of(
                        Reason.LIMIT_EXCEEDED,
                        "at most " + Limits.CA_RESOURCE_RANGES + " IPv6 ranges, or four times as many others",
                        resources.rangeCount()));
    }

    /** Every flaw of a product at one time. A manifest or CRL outside its window is stale or premature, and no more. */
    public List<Flaw> flaws(Summary file, Content.Revocations crl, long time) {
        List<Flaw> flaws = new ArrayList<>(signingFlaws(file));
        Issuance issuance = file.issuance();
        if (issuance == null) {
            return flaws;
        }
        if (file.content() instanceof Content.Revocations) {
            outside(issuance.notBefore(), issuance.notAfter(), time).ifPresent(flaws::add);
            return flaws;
        }
        Optional<Flaw> window = file.content() instanceof Content.Listing listing
                ? outside(listing.manifest().thisUpdate(), listing.manifest().nextUpdate(), time)
                : Optional.empty();
        window.or(() -> invalidAt(issuance, time)).ifPresent(flaws::add);
        if (issued(file) && crl.revokes(issuance.serial())) {
            flaws.add(revoked(issuance));
        }
        return flaws;
    }

    static Flaw revoked(Issuance issuance) {
        return Flaw.of(
                Reason.REVOKED,
                "a certificate that is not on the CRL",
                "serial " + issuance.serial().toString(16) + " on it");
    }

    static Optional<Flaw> invalidAt(Issuance certificate, long time) {
        if (time < certificate.notBefore()) {
            return Optional.of(
                    Flaw.at(Reason.NOT_YET_VALID, "a current certificate", "notBefore", certificate.notBefore()));
        }
        return time > certificate.notAfter()
                ? Optional.of(Flaw.at(Reason.EXPIRED, "a current certificate", "notAfter", certificate.notAfter()))
                : Optional.empty();
    }

    private static Optional<Flaw> outside(long thisUpdate, long nextUpdate, long time) {
        if (time < thisUpdate) {
            return Optional.of(Flaw.at(Reason.PREMATURE, "a thisUpdate in the past", "thisUpdate", thisUpdate));
        }
        return time > nextUpdate
                ? Optional.of(Flaw.at(Reason.STALE, "a nextUpdate in the future", "nextUpdate", nextUpdate))
                : Optional.empty();
    }

    /** The serials of a CRL that this CA signed, whatever its age; none of any other file. */
    public Content.Revocations revocations(@Nullable Summary file) {
        return file != null && isOwnCrl(file) ? (Content.Revocations) file.content() : Content.Revocations.NONE;
    }

    boolean isOwnCrl(Summary file) {
        return file.content() instanceof Content.Revocations
                && issued(file)
                && Flaw.fatal(signingFlaws(file), policy).isEmpty();
    }

    /** RFC 6486 §6.6: the most recently issued valid CRL, by thisUpdate. */
    Optional<Summary> newestCrl(Collection<Summary> files, long now) {
        return files.stream()
                .filter(this::isOwnCrl)
                .filter(crl -> requireNonNull(crl.issuance()).notBefore() <= now)
                .max(comparing((Summary crl) -> requireNonNull(crl.issuance()).notBefore())
                        .thenComparing(crl -> crl.hash().a()));
    }

    Children.Certified certify(Summary file, String fileName) {
        Children.Certified known = flawless == null ? null : flawless.get(file);
        if (known != null && known.fileName().equals(fileName)) {
            return known;
        }
        Children.Certified child = new Children.Certified(
                fileName, certify((Content.Subject) file.content(), requireNonNull(file.issuance()), fileName));
        if (flawless != null && signingFlaws(file).isEmpty()) {
            flawless.put(file, child);
        }
        return child;
    }

    private Authority certify(Content.Subject child, Issuance certificate, String fileName) {
        return new Authority(
                child,
                certificate.resources().resolve(authority.resources()),
                authority.point() + fileName,
                certificate.notBefore(),
                certificate.notAfter(),
                authority.trustAnchor(),
                caId,
                repository,
                path,
                authority.isVoid() ? Authority.VOID : "");
    }
}
