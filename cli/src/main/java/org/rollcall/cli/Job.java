package org.rollcall.cli;

import java.io.IOException;

/** A command. */
public interface Job {
    /** Returns the exit status. */
    int run() throws IOException;
}
