package org.rollcall.validator.store;

import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.rollcall.rpki.state.PointState;
import org.rollcall.rpki.state.Summary;
import org.rollcall.validator.Staged;

/** The states of publication points, in a task's stores or in memory. */
public interface Points {
    /** The size of each source's files at a point; see {@link Summary#size}. */
    Map<String, Long> sizes(String point);

    /** The state with the files of these sources alone. */
    PointState load(String point, Predicate<String> sources);

    /** Sources that were not loaded stay as they are. */
    void save(String point, PointState before, PointState after);

    /** Changes a source's files without loading them, one part at a time. */
    void apply(String point, String source, boolean complete, List<Supplier<Staged>> parts);

    /** The points with a deadline in this span. */
    List<String> due(long after, long until);

    List<String> servedBy(String source);

    List<String> awaiting(String source);

    List<String> all();
}
