package org.rollcall.rpki.judge;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.function.Function;
import org.rollcall.rpki.KeyId;
import org.rollcall.rpki.Uris;
import org.rollcall.rpki.object.Flaw;
import org.rollcall.rpki.object.Reason;
import org.rollcall.rpki.state.Authority;
import org.rollcall.rpki.state.Message;
import org.rollcall.rpki.state.Message.Cause;

/** Turns a change in a point's children into messages for their points. */
final class Delegations {
    private Delegations() {}

    static List<Message> between(
            Map<String, Authority> before, Map<String, Authority> after, Function<Authority, Cause> cause) {
        List<Message> messages = new ArrayList<>();
        Map<KeyId, String> granted = new HashMap<>();
        SortedMap<String, Authority> changed = inOrder(after, (id, child) -> !child.equals(before.get(id)));
        changed.forEach((id, child) -> {
            messages.add(new Message.Grant(child));
            if (!child.isVoid()) {
                granted.put(child.key(), child.point());
            }
        });
        long added =
                changed.keySet().stream().filter(id -> !before.containsKey(id)).count();
        if (before.size() + added == after.size()) {
            return messages;
        }
        inOrder(before, (id, child) -> !after.containsKey(id)).forEach((id, child) -> {
            String home = granted.getOrDefault(child.key(), child.point());
            boolean moved = !home.equals(child.point());
            messages.add(new Message.Revoke(
                    child.point(),
                    id,
                    moved ? Cause.MOVED : child.isVoid() ? Cause.ANCESTOR : cause.apply(child),
                    moved ? home : ""));
        });
        return messages;
    }

    /** Few of a registry's children change at once, so only those are sorted. */
    private static SortedMap<String, Authority> inOrder(
            Map<String, Authority> children, BiPredicate<String, Authority> wanted) {
        SortedMap<String, Authority> found = new TreeMap<>();
        children.forEach((id, child) -> {
            if (wanted.test(id, child)) {
                found.put(id, child);
            }
        });
        return found;
    }

    /** Why a CA that is itself still certified no longer has this child. */
    static Cause cause(Authority child, Products products, long now) {
        List<Flaw> flaws = products.invalid.get(Uris.fileName(child.certificate()));
        if (flaws == null) {
            return now > child.notAfter() ? Cause.INVALID : Cause.WITHDRAWN;
        }
        return flaws.stream().anyMatch(flaw -> flaw.reason() == Reason.REVOKED) ? Cause.REVOKED : Cause.INVALID;
    }
}
