package org.rollcall.issuer.ca;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;

/** Replaces a file so that a crash leaves either the old content or the new. */
final class Durable {
    static final String TEMPORARY_PREFIX = ".rollcall-";

    private Durable() {}

    static void write(Path file, byte[] content, boolean secret) throws IOException {
        Path directory = requireNonNull(file.toAbsolutePath().getParent());
        // A new temporary file is readable by its owner alone.
        Path temporary = Files.createTempFile(directory, TEMPORARY_PREFIX, ".tmp");
        try {
            try (FileChannel channel = FileChannel.open(temporary, StandardOpenOption.WRITE)) {
                Channels.newOutputStream(channel).write(content);
                channel.force(true);
            }
            if (!secret) {
                temporary.toFile().setReadable(true, false);
            }
            Files.move(temporary, file, StandardCopyOption.ATOMIC_MOVE);
            try (FileChannel channel = FileChannel.open(directory)) {
                channel.force(true);
            }
        } finally {
            Files.deleteIfExists(temporary);
        }
    }
}
