package org.rollcall.issuer;

/** Why nothing was issued, in words fit to show a user. */
public final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1;

    public Refusal(String message) {
        super(message);
    }
}
