package org.rollcall.rpki.state;

import java.util.List;
import org.rollcall.rpki.KeyId;

/**
 * All that reaches one point at once.
 *
 * @param complete whether the changes are the source's whole content, so that any other file is gone
 * @param changes in the order in which the source made them
 * @param resets CAs whose remembered state an operator drops
 * @param due whether to judge even if nothing changed, as when a deadline has come
 */
public record PointInput(
        String source,
        boolean complete,
        List<FileChange> changes,
        List<KeyId> resets,
        List<Message> messages,
        boolean due) {
    public static PointInput of(List<Message> messages) {
        return new PointInput("", false, List.of(), List.of(), messages, false);
    }
}
