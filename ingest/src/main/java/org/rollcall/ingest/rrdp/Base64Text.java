package org.rollcall.ingest.rrdp;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Base64;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rollcall.ingest.Blob;
import org.rollcall.rpki.Hash;
import org.rollcall.rpki.Limits;
import org.rollcall.schemas.AvroCodec;
import org.rollcall.schemas.avro.FileAction;

/** Decodes an element's text, which comes in pieces and may have white space anywhere. Past the size limit it only hashes. */
final class Base64Text {
    private static final int MAX_CHARACTERS = (Limits.OBJECT_BYTES / 3 + 1) * 4;
    private static final int USUAL = 1 << 16;

    private byte[] characters = new byte[USUAL];
    private int length;
    private @Nullable MessageDigest overflow;
    private boolean malformed;

    void append(char[] piece, int start, int count) {
        if (length > MAX_CHARACTERS) {
            spill(length / 4 * 4);
        }
        if (length + count > characters.length) {
            characters =
                    Arrays.copyOf(characters, Math.max(length + count, Math.min(2 * length, MAX_CHARACTERS + USUAL)));
        }
        byte[] into = characters;
        int end = length;
        for (int i = start; i < start + count; i++) {
            char c = piece[i];
            if (c > ' ') {
                into[end++] = c > '~' ? (byte) '!' : (byte) c;
            }
        }
        length = end;
    }

    private void spill(int count) {
        overflow = overflow == null ? Hash.digest("SHA-256") : overflow;
        overflow.update(decode(count));
        length -= count;
        System.arraycopy(characters, count, characters, 0, length);
    }

    private byte[] decode(int count) {
        try {
            return AvroCodec.bytes(Base64.getDecoder().decode(ByteBuffer.wrap(characters, 0, count)));
        } catch (IllegalArgumentException e) {
            malformed = true;
            return new byte[0];
        }
    }

    /** Empty if the text was not base64. */
    Optional<Blob> take() {
        byte[] rest = decode(length);
        Blob blob = overflow != null
                ? new Blob(FileAction.OVERSIZED, overflow.digest(rest))
                : rest.length > Limits.OBJECT_BYTES
                        ? new Blob(FileAction.OVERSIZED, Hash.of(rest).bytes())
                        : Blob.of(rest);
        Optional<Blob> result = malformed ? Optional.empty() : Optional.of(blob);
        characters = characters.length > USUAL ? new byte[USUAL] : characters;
        length = 0;
        overflow = null;
        malformed = false;
        return result;
    }
}
