package org.rollcall.rpki.state;

import org.jspecify.annotations.Nullable;

/** One file published, or withdrawn if it has no summary. */
public record FileChange(String name, @Nullable Summary summary) {}
