package org.rollcall.schemas;

import static java.util.Objects.requireNonNullElse;

/** This build's version. */
public final class Version {
    public static final String NUMBER =
            requireNonNullElse(Version.class.getPackage().getImplementationVersion(), "development");
    public static final String AGENT = "Rollcall/" + NUMBER;

    private Version() {}
}
