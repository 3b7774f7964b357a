package org.rollcall.cli.command;

import java.nio.file.Path;
import java.util.function.Consumer;
import org.rollcall.cli.Io;
import org.rollcall.cli.forensics.Past;
import org.rollcall.cli.pipeline.Lifetime;
import org.rollcall.history.replay.Bookmark;
import org.rollcall.schemas.Failure;
import org.rollcall.schemas.Text;

/** A replay that goes on from a bookmark, and saves it when it ends or is asked to stop. */
record ResumedReplay(Io io, Path file, Bookmark place, long to) {
    ResumedReplay {
        long saved = place.time().orElse(Long.MIN_VALUE);
        if (saved > to) {
            throw new Failure(file + ": it has been judged up to " + Text.time(saved) + ", and cannot go back to --to");
        }
    }

    /** False if it starts from the beginning. */
    boolean announce() {
        place.time().ifPresent(saved -> io.note("Resuming after " + Text.time(saved) + "."));
        if (place.missed() > 0) {
            io.warn("the history has gained " + Text.count(place.missed(), "snapshot")
                    + " from before that time, which only a new replay can judge");
        }
        return place.time().isPresent();
    }

    void feed(Lifetime life, Past.Source source) {
        Consumer<Past.Source> feed = part -> place.feed(log -> part.feed(life.stoppable(log), point -> true, to));
        try {
            try {
                feed.accept(place.time().isPresent() ? source.after(place.time().getAsLong()) : source);
            } catch (Bookmark.Astray withoutItsStart) {
                feed.accept(source);
            }
        } catch (Lifetime.Stopped e) {
            throw new Failure("stopped"
                    + (place.time().isPresent()
                            ? " after " + Text.time(place.time().getAsLong())
                            : "")
                    + "; the same command goes on from there");
        }
    }
}
