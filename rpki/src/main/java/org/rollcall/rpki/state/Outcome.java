package org.rollcall.rpki.state;

import java.util.List;

/** The result of judging one point once. */
public record Outcome(PointState state, List<CaReport> reports, List<Message> messages) {}
