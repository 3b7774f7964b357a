package org.rollcall.ingest.local;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.tar.TarUtils;
import org.jspecify.annotations.Nullable;
import org.rollcall.ingest.Blob;
import org.rollcall.ingest.Capped;

/** Streams the files of a directory or an archive. A member's name is only ever text, never a path to open. */
final class Members {
    static final int MAX_DEPTH = 64;

    private static final int MAX_MEMBERS = 30_000_000;

    private static final int DECOMPRESSOR_KB = 256 << 10;
    private static final int BUFFER = 1 << 16;
    /** No archive of signed objects packs this well. */
    private static final long MAX_EXPANSION = 200;

    private static final int NAME_BYTES = 1 << 20;

    private Members() {}

    @FunctionalInterface
    interface Opener {
        InputStream open() throws IOException;
    }

    /** A member's content, which can be had once. */
    record Content(long size, Opener opener) {
        Blob read() throws IOException {
            try (InputStream in = opener.open()) {
                return Blob.read(in, size);
            }
        }
    }

    @FunctionalInterface
    interface Visitor {
        void visit(List<String> folders, String name, long modified, Content content) throws IOException;

        /** Whether what is in this folder is of any use; it saves looking for the targets of links. */
        default boolean wants(List<String> folders) {
            return true;
        }

        /** Whether a directory's points that hold certificates should come before the others. An archive has its own order. */
        default boolean wantsParentsFirst() {
            return false;
        }

        default void skipped(String path, Skipped.Why why) {}
    }

    /** The file's bytes with gzip, xz or zstd undone, whatever its name. */
    static BufferedInputStream open(Path file) throws IOException {
        BufferedInputStream raw = new BufferedInputStream(Files.newInputStream(file), BUFFER);
        try {
            String magic = peek(raw, 6);
            InputStream plain = magic.startsWith("\u001f\u008b")
                    ? new GZIPInputStream(raw, BUFFER)
                    : magic.startsWith("\u00fd7zXZ")
                            ? new org.tukaani.xz.XZInputStream(raw, DECOMPRESSOR_KB)
                            : magic.startsWith("(\u00b5/\u00fd") || magic.startsWith("*M\u0018", 1)
                                    ? new com.github.luben.zstd.ZstdInputStream(raw)
                                    : raw;
            return plain == raw
                    ? raw
                    : new BufferedInputStream(
                            new Capped(plain, allowance(file), "it expands more than " + MAX_EXPANSION + " times"),
                            BUFFER);
        } catch (IOException e) {
            raw.close();
            throw e;
        }
    }

    private static long allowance(Path file) throws IOException {
        return (1L << 30) + MAX_EXPANSION * Files.size(file);
    }

    static boolean isXml(Path file) throws IOException {
        try (BufferedInputStream in = open(file)) {
            return peek(in, 64).matches("(?s)(\u00ef\u00bb\u00bf)?\\s*<.*");
        }
    }

    private static String peek(BufferedInputStream in, int length) throws IOException {
        in.mark(length);
        String start = new String(in.readNBytes(length), ISO_8859_1);
        in.reset();
        return start;
    }

    static void of(Path source, Visitor visitor) throws IOException {
        if (Files.isDirectory(source)) {
            DirectoryWalk.of(source, visitor);
            return;
        }
        try (BufferedInputStream in = open(source)) {
            String start = peek(in, 512);
            if (start.startsWith("PK")) {
                zip(source, visitor);
            } else if (start.startsWith("ustar", 257) || (start.length() == 512 && isTarHeader(start))) {
                HardLinks links = new HardLinks(visitor);
                tar(in, visitor, links);
                if (!links.isEmpty()) {
                    try (BufferedInputStream again = open(source)) {
                        tar(again, links, new HardLinks(links));
                    }
                    links.requireResolved();
                }
            } else {
                throw new IOException("not a directory, a tar or zip archive, or an RRDP snapshot"
                        + (start.startsWith("0") ? "; 'rollcall inspect' shows a single object" : ""));
            }
        } catch (IllegalArgumentException | IndexOutOfBoundsException | ArithmeticException e) {
            throw new IOException("the archive is damaged");
        }
    }

    /** The oldest form has no mark but its checksum. */
    private static boolean isTarHeader(String block) {
        try {
            return TarUtils.verifyCheckSum(block.getBytes(ISO_8859_1));
        } catch (IllegalArgumentException noNumberThere) {
            return false;
        }
    }

    private static void tar(InputStream in, Visitor visitor, HardLinks links) throws IOException {
        Capped headers = new Capped(in, NAME_BYTES, "a header in it is longer than 1 MB");
        StrictTar tar = new StrictTar(headers);
        int count = 0;
        for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
            if (!entry.isCheckSumOK() || entry.isSparse() || ++count > MAX_MEMBERS) {
                throw new IOException("the archive is damaged or too large, at member " + count);
            }
            long size = entry.getSize();
            // The allowance is for headers, which the library holds in memory; contents are streamed.
            InputStream content = new FilterInputStream(tar) {
                @Override
                public int read(byte[] buffer, int offset, int length) throws IOException {
                    headers.renew();
                    return tar.read(buffer, offset, Math.min(length, BUFFER));
                }

                @Override
                public void close() {
                    // The archive goes on.
                }
            };
            if (entry.isLink()) {
                links.add(entry.getName(), entry.getLinkName());
            } else if (entry.isSymbolicLink() || entry.isFIFO() || entry.isCharacterDevice() || entry.isBlockDevice()) {
                visitor.skipped(entry.getName(), Skipped.Why.LINK);
            } else if (entry.isFile()) {
                visit(
                        entry.getName(),
                        entry.getLastModifiedTime().to(TimeUnit.SECONDS),
                        new Content(size, () -> content),
                        visitor);
            }
            if (tar.available() > 0) {
                content.transferTo(OutputStream.nullOutputStream());
            }
            headers.renew();
        }
        if (!tar.sawEnd) {
            throw new EOFException();
        }
        // A compressor's checksum comes last.
        in.transferTo(OutputStream.nullOutputStream());
    }

    /** An archive cut off between two members would otherwise read as if the later files had been deleted. */
    private static final class StrictTar extends TarArchiveInputStream {
        private boolean sawEnd;

        StrictTar(InputStream in) {
            super(in, "UTF-8");
        }

        @Override
        protected boolean isEOFRecord(byte @Nullable [] record) {
            boolean end = super.isEOFRecord(record);
            sawEnd |= end && record != null;
            return end;
        }
    }

    private static void zip(Path file, Visitor visitor) throws IOException {
        long left = allowance(file);
        try (java.util.zip.ZipFile zip = new java.util.zip.ZipFile(file.toFile(), ISO_8859_1)) {
            for (ZipEntry entry : Collections.list(zip.entries())) {
                left -= Math.max(0, entry.getSize());
                if (left < 0) {
                    throw new IOException("it expands more than " + MAX_EXPANSION + " times");
                }
                if (!entry.isDirectory()) {
                    visit(
                            entry.getName(),
                            entry.getTime() / 1000,
                            new Content(entry.getSize(), () -> unzip(zip, entry)),
                            visitor);
                }
            }
        }
    }

    private static InputStream unzip(java.util.zip.ZipFile zip, ZipEntry entry) throws IOException {
        return new CheckedInputStream(
                new Capped(zip.getInputStream(entry), entry.getSize(), "a member is larger than it says"),
                new CRC32()) {
            @Override
            public int read(byte[] buffer, int offset, int length) throws IOException {
                int read = super.read(buffer, offset, length);
                if (read < 0 && getChecksum().getValue() != entry.getCrc()) {
                    throw new IOException("a member's checksum is wrong");
                }
                return read;
            }
        };
    }

    static List<String> parts(String path) {
        return Arrays.stream(path.split("/"))
                .filter(part -> !part.isEmpty() && !part.equals("."))
                .toList();
    }

    static void visit(String path, long modified, Content content, Visitor visitor) throws IOException {
        List<String> parts = parts(path);
        if (parts.isEmpty() || parts.size() > MAX_DEPTH || parts.contains("..")) {
            visitor.skipped(path, Skipped.Why.PATH);
        } else if (!parts.get(parts.size() - 1).startsWith("._")) {
            // macOS's tar adds a "._" member for each file's attributes.
            visitor.visit(parts.subList(0, parts.size() - 1), parts.get(parts.size() - 1), modified, content);
        }
    }

    /** The members of a snapshot's part, with their folders counted from the part's own. */
    static void of(Snapshot.Part part, Visitor visitor) throws IOException {
        List<String> top = part.folder();
        of(
                part.file(),
                top.isEmpty()
                        ? visitor
                        : new Visitor() {
                            @Override
                            public void visit(List<String> folders, String name, long modified, Content content)
                                    throws IOException {
                                if (wants(folders)) {
                                    visitor.visit(folders.subList(top.size(), folders.size()), name, modified, content);
                                }
                            }

                            @Override
                            public boolean wants(List<String> folders) {
                                return Layout.startsWith(folders, top);
                            }

                            @Override
                            public void skipped(String path, Skipped.Why why) {
                                visitor.skipped(path, why);
                            }
                        });
    }
}
