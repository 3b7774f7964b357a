package org.rollcall.rpki.judge;

import static java.util.Comparator.comparing;
import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.rollcall.rpki.Hash;
import org.rollcall.rpki.KeyId;
import org.rollcall.rpki.Tal;
import org.rollcall.rpki.state.Allowance;
import org.rollcall.rpki.state.Authority;
import org.rollcall.rpki.state.CaMemory;
import org.rollcall.rpki.state.CaReport;
import org.rollcall.rpki.state.Content;
import org.rollcall.rpki.state.Message;
import org.rollcall.rpki.state.Message.Cause;
import org.rollcall.rpki.state.Outcome;
import org.rollcall.rpki.state.PointInput;
import org.rollcall.rpki.state.PointState;
import org.rollcall.rpki.state.Sequence;
import org.rollcall.rpki.state.Summary;
import org.rollcall.rpki.state.Trail;
import org.rollcall.rpki.state.Usage;

/** The one judge: (state, input, instant) to (state, reports, messages). The same arguments give the same result. */
public final class Judge {
    private final String point;
    private final PointState before;
    private final PointFiles files;
    private final Moment moment;
    private final Deadline deadline;
    private final Map<String, Authority> authorities;
    private final SortedMap<KeyId, CaMemory> memories;
    private final Map<KeyId, Cause> causes = new HashMap<>();
    private final List<Message> messages = new ArrayList<>();
    private final Claims claims = new Claims(messages::add);
    private final Map<String, CaVerdict> verdicts = new LinkedHashMap<>();
    private final List<CaReport> reports = new ArrayList<>();
    private final Children children;
    /** The CAs that were not judged, and keep the children that they had. */
    private final Set<String> frozen = new HashSet<>();

    private final Set<String> awaited = new TreeSet<>();
    private final List<Message.Inquiry> inquiries = new ArrayList<>();

    private Judge(String point, PointState before, PointFiles files, Moment moment) {
        this.point = point;
        this.before = before;
        this.files = files;
        this.moment = moment;
        this.deadline = new Deadline(moment.now());
        this.authorities = new HashMap<>(before.authorities());
        this.memories = new TreeMap<>(before.memories());
        this.children = new Children(before.children());
    }

    public static Outcome judge(String point, PointState state, PointInput input, Moment moment) {
        return judge(point, state, List.of(input), Set.of(), moment);
    }

    /**
     * @param inputs one for each fetch that is judged at this instant
     * @param oversized sources whose files are past the point's budget, and were left out of the state
     */
    public static Outcome judge(
            String point, PointState state, List<PointInput> inputs, Set<String> oversized, Moment moment) {
        try {
            return dispatch(point, state, inputs, oversized, moment);
        } catch (RuntimeException | StackOverflowError e) {
            return Quarantine.whole(point, state, e, moment);
        }
    }

    private static Outcome dispatch(
            String point, PointState state, List<PointInput> inputs, Set<String> oversized, Moment moment) {
        PointFiles files = new PointFiles(state, inputs);
        if (!files.changed()
                && inputs.stream()
                        .noneMatch(input -> input.due()
                                || !input.messages().isEmpty()
                                || !input.resets().isEmpty())) {
            return new Outcome(state, List.of(), List.of());
        }
        List<Message> received =
                inputs.stream().flatMap(input -> input.messages().stream()).toList();
        if (point.startsWith(Accountant.POINT_PREFIX)) {
            return Accountant.judge(state, received, moment.settings().budgets());
        }
        if (point.startsWith(KeyIndex.POINT_PREFIX)) {
            return KeyIndex.judge(state, received);
        }
        if (point.startsWith(Tal.POINT_PREFIX)) {
            return new AnchorJudge(point, state, files, moment).judge();
        }
        String tooLarge = oversized.isEmpty()
                ? ""
                : String.format(
                        Locale.ROOT,
                        "Its files are past the budget of a publication point, which is a size of %,d.",
                        moment.settings().budgets().pointSize());
        try {
            return new Judge(point, state, files, moment)
                    .judgeAll(inputs, source -> oversized.contains(source) ? tooLarge : "");
        } catch (RuntimeException | StackOverflowError e) {
            // The files and messages are still taken in, so that sound content ends the quarantine.
            return new Judge(point, state, new PointFiles(state, inputs), moment)
                    .judgeAll(inputs, source -> Quarantine.threw(e));
        }
    }

    /** Messages from different points come in any order, and nothing here depends on it. */
    private void receive(List<Message> received) {
        List<Message.Handover> handovers = new ArrayList<>();
        for (Message message : received) {
            if (message instanceof Message.Grant grant) {
                authorities.put(grant.authority().id(), grant.authority());
            } else if (message instanceof Message.Revoke revoke) {
                revoke(revoke);
            } else if (message instanceof Message.Handover handover) {
                handovers.add(handover);
            } else if (message instanceof Message.Permit permit) {
                memories.computeIfPresent(permit.key(), (key, memory) -> Claims.permit(memory, permit));
            } else if (message instanceof Message.Inquiry inquiry) {
                inquiries.add(inquiry);
            }
        }
        handovers.sort(comparing((Message.Handover handover) ->
                        requireNonNull(handover.sequence().highest()).thisUpdate())
                .thenComparing(handover -> requireNonNull(handover.sequence().highest())
                        .file()
                        .hash()
                        .a())
                .thenComparing(Message.Handover::overlap));
        handovers.forEach(handover -> memories.computeIfPresent(
                handover.key(), (key, memory) -> KeyIndex.adopt(memory, handover, moment.now())));
    }

    private void answer(Message.Inquiry inquiry) {
        CaMemory memory = memories.get(inquiry.key());
        if (memory != null && memory.sequence().highest() != null) {
            messages.add(
                    new Message.Handover(inquiry.to(), inquiry.key(), memory.sequence(), memory.retirement() == null));
        }
    }

    private void revoke(Message.Revoke revoke) {
        Authority gone = authorities.remove(revoke.authorityId());
        if (gone == null) {
            return;
        }
        causes.merge(gone.key(), revoke.cause(), BinaryOperator.minBy(Comparator.<Cause>naturalOrder()));
    }

    /** @param refusals for a source, why its CAs are set aside; or empty */
    private Outcome judgeAll(List<PointInput> inputs, UnaryOperator<String> refusals) {
        inputs.stream()
                .flatMap(input -> input.resets().stream())
                .forEach(key -> memories.computeIfPresent(
                        key, (same, memory) -> memory.judged(Sequence.NONE, null, memory.payloads())));
        receive(inputs.stream().flatMap(input -> input.messages().stream()).toList());
        SortedMap<KeyId, Certificates> certified = Certificates.valid(authorities.values());
        Certificates.byKey(authorities.values()).forEach((key, voided) -> {
            if (!Retirements.isShown(memories.get(key), moment.now())) {
                certified.putIfAbsent(key, voided);
            }
        });
        SortedMap<KeyId, Authority> chosen = new TreeMap<>();
        certified.forEach((key, certificates) -> {
            Authority authority = certificates.choose(files::served, memories.get(key), moment);
            chosen.put(key, authority);
            memories.put(key, activate(authority));
        });
        List<KeyId> bySeniority = Seniority.order(
                memories,
                key -> chosen.containsKey(key)
                        && memories.size() > 1
                        && !files.issuedBy(moment.sourceOf(requireNonNull(chosen.get(key))), key)
                                .isEmpty());
        long room = moment.settings().budgets().pointCas();
        Set<KeyId> admitted =
                bySeniority.stream().filter(chosen::containsKey).limit(room).collect(Collectors.toSet());
        String crowded = "More than " + room + " CAs name its directory.";
        chosen.forEach((key, authority) -> judge(
                authority,
                requireNonNull(certified.get(key)),
                admitted.contains(key) ? refusals.apply(moment.sourceOf(authority)) : crowded));
        Set<KeyId> unjudged = new TreeSet<>(memories.keySet());
        List<CaVerdict> valid = verdicts.values().stream()
                .filter(verdict -> !verdict.authority().isVoid())
                .toList();
        valid.forEach(verdict -> unjudged.remove(verdict.authority().key()));
        reports.addAll(SharedDirectory.judge(valid, files, unjudged, moment.policy()));
        Retirements retirements = new Retirements(point, memories, messages::add, moment, deadline);
        unjudged.stream()
                .filter(key -> !chosen.containsKey(key))
                .forEach(key -> retirements
                        .retire(key, causes.getOrDefault(key, Cause.ANCESTOR))
                        .ifPresent(reports::add));
        inquiries.forEach(this::answer);
        bySeniority.stream().map(memories::get).filter(Objects::nonNull).forEach(this::keep);
        if (!frozen.isEmpty()) {
            before.children().forEach((id, child) -> {
                if (frozen.contains(child.issuer())) {
                    children.add(id, child);
                }
            });
        }
        messages.addAll(Delegations.between(before.children(), children, child -> {
            CaVerdict parent = verdicts.get(child.issuer());
            return parent == null ? Cause.ANCESTOR : Delegations.cause(child, parent.products(), moment.now());
        }));
        return new Outcome(
                new PointState(
                        files.all(),
                        files.kept(),
                        Map.copyOf(authorities),
                        Map.copyOf(memories),
                        children.finish(),
                        new PointState.Agenda(deadline.next(), List.copyOf(awaited))),
                reports,
                messages);
    }

    private void judge(Authority authority, Certificates certificates, String refusal) {
        KeyId key = authority.key();
        String source = moment.sourceOf(authority);
        List<Authority> paths = certificates.paths(authority, moment);
        Summary manifest = files.served(source).get(authority.manifestName());
        Moment at = moment.at(
                source,
                manifest != null && manifest.content() instanceof Content.Listing listing
                        ? listing.manifest().thisUpdate()
                        : 0);
        if (moment.held().apply(source).isPresent()) {
            awaited.add(source);
        }
        if (!refusal.isEmpty()) {
            quarantine(paths, refusal, at);
            return;
        }
        Usage need = Claims.need(authority, files.served(source));
        CaMemory memory = claims.reserve(authority.caId(), requireNonNull(memories.get(key)), need);
        memories.put(key, memory);
        if (!need.within(memory.allowance().granted())
                && !memory.allowance().refusal().isEmpty()) {
            quarantine(paths, memory.allowance().refusal(), at);
            return;
        }
        List<Issuer> issuers =
                paths.stream().map(path -> children.issuer(path, at.policy())).toList();
        try {
            if (!need.within(memory.allowance().granted())) {
                // The answer comes within this instant. Manifests that came and went meanwhile are seen only now.
                frozen.add(authority.caId());
                if (!files.intermediates(source).isEmpty()) {
                    memories.put(key, new CaJudge(issuers, files, memory, at, deadline).follow());
                }
                return;
            }
            CaJudge ca = new CaJudge(issuers, files, memory, at, deadline);
            CaVerdict verdict = ca.judge(certificates.otherIssuers(authority));
            verdicts.put(authority.caId(), verdict);
            if (authority.isVoid()) {
                reports.add(verdict.report().asRemoved());
            }
            memories.put(
                    key,
                    claims.settle(
                            authority.caId(),
                            authority.isVoid()
                                    ? verdict.memory()
                                    : KeyIndex.announce(verdict, verdict.memory(), messages::add),
                            need.combine(Claims.of(verdict.products()), Math::max)));
            verdict.products().children.forEach(child -> children.add(child.id(), child.authority()));
            if (ca.isPending()) {
                awaited.add(source);
            }
        } catch (RuntimeException | StackOverflowError e) {
            quarantine(paths, Quarantine.threw(e), at);
        }
    }

    private void quarantine(List<Authority> paths, String why, Moment at) {
        Authority authority = paths.get(0);
        CaMemory memory = requireNonNull(memories.get(authority.key()));
        if (Quarantine.keeps(memory)) {
            frozen.add(authority.caId());
        }
        // A crowd that has nothing to lose is not reported anew whenever a neighbour changes.
        if (!why.equals(memory.quarantine()) || Quarantine.keeps(memory)) {
            CaReport report = Quarantine.report(point, authority.key(), memory, why, at.now(), deadline);
            reports.add(authority.isVoid() ? report.asRemoved() : report.under(paths));
        }
        memories.put(authority.key(), Quarantine.remember(memory, why));
    }

    private CaMemory activate(Authority authority) {
        CaMemory.Identity identity = CaMemory.Identity.of(authority);
        long now = moment.now();
        // A repository's own fetch shows parent and child at one instant; another's may be older than the certificate.
        long expected = authority.repository().equals(authority.issuerRepository()) ? 0 : now;
        CaMemory known = memories.get(authority.key());
        Allowance allowance = claims.follow(authority, known);
        if (known == null) {
            return new CaMemory(
                    identity,
                    now,
                    expected,
                    null,
                    Sequence.NONE,
                    null,
                    Hash.NONE,
                    allowance,
                    "",
                    Trail.NONE.having(authority.isVoid() ? Trail.Told.VOID : Trail.Told.NOTHING));
        }
        boolean active = known.retirement() == null
                && (authority.isVoid() || known.trail().told() != Trail.Told.VOID);
        boolean samePlace = known.identity().repository().equals(identity.repository())
                && known.identity().manifest().equals(identity.manifest());
        // A time that a wrong clock put in the future is taken as now.
        return new CaMemory(
                identity,
                active ? Math.min(now, known.activeSince()) : now,
                active && samePlace ? Math.min(now, known.expectedSince()) : expected,
                null,
                known.sequence(),
                known.accepted(),
                known.payloads(),
                allowance,
                identity.equals(known.identity()) && allowance == known.allowance() && active ? known.quarantine() : "",
                authority.isVoid()
                        ? known.trail().having(Trail.Told.VOID)
                        : active ? known.trail() : known.trail().having(Trail.Told.NOTHING));
    }

    private void keep(CaMemory memory) {
        if (files.keptSize() > moment.settings().budgets().pointSize()) {
            return;
        }
        Sequence.Mark highest = memory.sequence().highest();
        if (highest != null && !memory.payloads().equals(Hash.NONE)) {
            files.keep(highest.file());
        }
        if (memory.trail().newestCrl() != null) {
            files.keep(memory.trail().newestCrl());
        }
        CaMemory.Accepted accepted = memory.accepted();
        if (accepted != null) {
            files.keep(accepted.manifest());
            Summary manifest = files.find(accepted.manifest(), memory.identity().repository());
            if (manifest != null && manifest.content() instanceof Content.Listing listing) {
                listing.manifest().files().forEach(files::keep);
            }
        }
    }
}
