package org.rollcall.rpki.draft07;

import org.rollcall.rpki.object.Reason;
import org.rollcall.rpki.object.ResourceCertificate;
import org.rollcall.rpki.state.Issuance;

/** The draft's tolerances, and its multi-use EE certificates (§2, §5.2). */
public final class Draft07 {
    private Draft07() {}

    /** §4.1.6.4 allows other signed attributes; §2 gives a multi-use EE a publication point. */
    public static boolean allows(Reason reason) {
        return reason == Reason.CMS_UNKNOWN_ATTRIBUTE || reason == Reason.MULTI_USE_EE;
    }

    /**
     * §3: at a multi-use EE's point, the EE's key signs the manifest and every object, so the EE stands where a CA
     * otherwise does. The wrapper's signature has proved that key already, and the CA's point vouches for the
     * certificate.
     */
    public static Issuance selfIssued(ResourceCertificate ee) {
        return new Issuance(
                ee.keyId(), ee.subjectName(), ee.serial(), ee.notBefore(), ee.notAfter(), ee.resources(), "", null);
    }
}
