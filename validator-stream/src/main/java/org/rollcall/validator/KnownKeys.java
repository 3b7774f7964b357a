package org.rollcall.validator;

import java.lang.ref.SoftReference;
import java.math.BigInteger;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.rollcall.rpki.KeyId;
import org.rollcall.rpki.object.RsaKey;
import org.rollcall.rpki.state.Content;
import org.rollcall.rpki.state.Summary;

/**
 * The CA keys that this process has lately parsed. A file that comes after its issuer's certificate can then be verified as it is
 * parsed, and so is stored once, and without its signature.
 *
 * <p>Which keys are here depends on timing, so it must not show in a result. Only a good signature is settled early, and the
 * judge would settle that one in the same way: a key's identifier is computed from the key.
 */
final class KnownKeys {
    private static final int MOST = 100_000;

    /** Held softly, since they help only while a whole repository arrives. */
    private static volatile SoftReference<Map<KeyId, BigInteger>> moduli = new SoftReference<>(null);

    private KnownKeys() {}

    static Summary settle(Summary file) {
        Map<KeyId, BigInteger> known = moduli.get();
        if (file.content() instanceof Content.Subject subject && file.flaws().isEmpty()) {
            if (known == null || known.size() >= MOST) {
                known = new ConcurrentHashMap<>();
                moduli = new SoftReference<>(known);
            }
            known.put(subject.key(), subject.modulus());
        }
        BigInteger modulus = known == null ? null : known.get(file.issuer());
        Summary verified = modulus == null ? file : file.verifiedBy(new RsaKey(modulus));
        return verified.flaws().size() == file.flaws().size() ? verified : file;
    }
}
