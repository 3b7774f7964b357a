package org.rollcall.rpki.judge;

import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rollcall.rpki.KeyId;
import org.rollcall.rpki.state.Allowance;
import org.rollcall.rpki.state.Authority;
import org.rollcall.rpki.state.CaMemory;
import org.rollcall.rpki.state.Message;
import org.rollcall.rpki.state.Usage;

/** A CA's side of the budgets: what it needs, and its messages to the {@link Accountant}. */
final class Claims {
    /** Most CAs have so few VRPs and no child, and never claim anything. The budget of CAs bounds them. */
    private static final int FREE_VRPS = 16;

    private final Consumer<Message> out;

    Claims(Consumer<Message> out) {
        this.out = out;
    }

    /** The most that these files could come to, counted before any signature is verified. */
    static Usage need(Authority authority, ServedFiles served) {
        Usage most = served.most(authority);
        return new Usage(most.cas(), most.vrps() > FREE_VRPS ? most.vrps() : 0, most.ranges());
    }

    static Usage of(Products products) {
        long vrps = products.roas.stream()
                .mapToLong(file -> file.roa().prefixes().size())
                .sum();
        return new Usage(products.children.size(), vrps > FREE_VRPS ? vrps : 0, products.delegatedRanges());
    }

    /** An answer to an earlier question is void. */
    static CaMemory permit(CaMemory memory, Message.Permit permit) {
        Allowance a = memory.allowance();
        return permit.wanted().equals(a.asked())
                ? memory.allowed(new Allowance(a.path(), a.asked(), permit.granted(), permit.refusal(), a.counted()))
                : memory;
    }

    /** A CA that has moved to another path starts afresh there. */
    Allowance follow(Authority authority, @Nullable CaMemory known) {
        List<KeyId> path = authority.path();
        if (known != null
                && known.allowance().path().equals(path)
                && known.identity().trustAnchor().equals(authority.trustAnchor())) {
            return known.allowance();
        }
        if (known != null) {
            ask(authority.caId(), known, Usage.NONE);
        }
        return new Allowance(path, Usage.NONE, Usage.NONE, "", false);
    }

    /** Asks for room for this, if it has none yet. */
    CaMemory reserve(String ca, CaMemory memory, Usage need) {
        Usage granted = memory.allowance().granted();
        return need.within(granted)
                ? memory
                : ask(ca, memory, need.combine(granted, (needed, held) -> needed > held ? roundUp(needed) : held));
    }

    /** After a judgement: gives back what is no longer needed, once that is half of what is held. */
    CaMemory settle(String ca, CaMemory memory, Usage used) {
        Allowance a = memory.allowance();
        Usage kept = used.combine(
                a.granted(), (needed, held) -> 2 * needed <= held ? Math.min(held, roundUp(needed)) : held);
        return ask(ca, memory.allowed(new Allowance(a.path(), a.asked(), a.granted(), a.refusal(), true)), kept);
    }

    CaMemory ask(String ca, CaMemory memory, Usage wanted) {
        Allowance a = memory.allowance();
        if (wanted.equals(a.asked()) || a.path().isEmpty()) {
            return memory;
        }
        out.accept(new Message.Claim(Accountant.POINT_PREFIX + memory.identity().trustAnchor(), ca, a.path(), wanted));
        return memory.allowed(new Allowance(a.path(), wanted, a.granted().combine(wanted, Math::min), "", a.counted()));
    }

    /** By up to an eighth, so that a growing CA seldom asks again. */
    private static long roundUp(long amount) {
        long step = Math.max(1, Long.highestOneBit(amount) / 8);
        return (amount + step - 1) / step * step;
    }
}
