package org.rollcall.rpki;

/** Which edition of the rules to judge by. */
public enum Policy {
    /** Today's RFCs, with the documented tolerances. */
    RFC9286("rfc9286"),
    /** The rules of 2012, strictly. */
    RFC6486("rfc6486"),
    /** draft-ietf-sidr-rpki-manifests-07, for objects from before the RFC. */
    DRAFT07("draft-07");

    private final String label;

    Policy(String label) {
        this.label = label;
    }

    /** RFC 9286 §6.6 drops a failed fetch whole; earlier editions warn and go on using the objects. */
    public boolean allOrNothing() {
        return this == RFC9286;
    }

    @Override
    public String toString() {
        return label;
    }
}
