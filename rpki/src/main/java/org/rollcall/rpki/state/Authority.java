package org.rollcall.rpki.state;

import java.util.List;
import org.rollcall.rpki.KeyId;
import org.rollcall.rpki.Uris;
import org.rollcall.rpki.resource.Resources;

/**
 * A validated CA certificate, as its issuer's point hands it to its own.
 *
 * @param resources with inherit resolved
 * @param issuer the {@link #caId} of the CA that issued it, or of the TAL
 * @param ancestors the keys above it, the trust anchor's first
 */
public record Authority(
        Content.Subject subject,
        Resources resources,
        String certificate,
        long notBefore,
        long notAfter,
        String trustAnchor,
        String issuer,
        String issuerRepository,
        List<KeyId> ancestors) {

    /** Names a CA instance: one key at one publication point. */
    public static String caId(String point, KeyId key) {
        return point + "#" + key;
    }

    public String caId() {
        return caId(point(), key());
    }

    /** Names this certificate; a CA has two while it moves to another parent. */
    public String id() {
        return caId() + " " + issuer + " " + certificate;
    }

    public String point() {
        return subject.point();
    }

    public KeyId key() {
        return subject.key();
    }

    public String manifestName() {
        return Uris.fileName(subject.manifests().get(0));
    }

    /** The source that this CA is judged on: its RRDP notification URI, or else its rsync module. */
    public String repository() {
        return subject.notification().isEmpty() ? Uris.module(point()) : subject.notification();
    }
}
