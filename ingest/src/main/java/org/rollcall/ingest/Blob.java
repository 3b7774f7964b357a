package org.rollcall.ingest;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.Arrays;
import org.rollcall.rpki.Hash;
import org.rollcall.rpki.Limits;
import org.rollcall.schemas.avro.FileAction;

/**
 * One file's content, as far as it is carried.
 *
 * @param bytes the content for {@code PUT}; otherwise its SHA-256
 */
public record Blob(FileAction action, byte[] bytes) {
    /** Past this, not even the hash is worth the reading. */
    private static final long HASHED_BYTES = 10L * Limits.OBJECT_BYTES;

    public static Blob of(byte[] content) {
        return new Blob(FileAction.PUT, content);
    }

    public static Blob omitted(Hash hash) {
        return new Blob(FileAction.OMITTED, hash.bytes());
    }

    /** @param size what the stream claims to hold, or -1; it is a hint only */
    public static Blob read(InputStream in, long size) throws IOException {
        byte[] head = new byte[(int) Math.max(0, Math.min(size, Limits.OBJECT_BYTES))];
        int length = in.readNBytes(head, 0, head.length);
        byte[] next = new byte[1];
        if (length < head.length || in.readNBytes(next, 0, 1) == 0) {
            return of(length < head.length ? Arrays.copyOf(head, length) : head);
        }
        byte[] rest = in.readNBytes(Limits.OBJECT_BYTES - length);
        if (length + 1 + rest.length <= Limits.OBJECT_BYTES) {
            return of(ByteBuffer.allocate(length + 1 + rest.length)
                    .put(head)
                    .put(next)
                    .put(rest)
                    .array());
        }
        MessageDigest digest = Hash.digest("SHA-256");
        digest.update(head);
        digest.update(next);
        digest.update(rest);
        byte[] buffer = new byte[1 << 16];
        for (long total = 0; total < HASHED_BYTES && (length = in.read(buffer)) > 0; total += length) {
            digest.update(buffer, 0, length);
        }
        return new Blob(FileAction.OVERSIZED, digest.digest());
    }

    public static Blob read(Path file, long size) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return read(in, size);
        }
    }

    public Hash hash() {
        return action == FileAction.PUT ? Hash.of(bytes) : Hash.fromBytes(Arrays.copyOf(bytes, Hash.LENGTH));
    }

    /** A search that needs no parser. */
    public boolean contains(byte[] part) {
        return action == FileAction.PUT && new String(bytes, ISO_8859_1).contains(new String(part, ISO_8859_1));
    }
}
