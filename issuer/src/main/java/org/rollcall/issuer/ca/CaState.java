package org.rollcall.issuer.ca;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.rollcall.issuer.Refusal;
import org.rollcall.rpki.KeyId;

/** What one CA key has given out. It is saved before anything is published, and locked for the whole run. */
final class CaState implements AutoCloseable {
    private static final String HEADER = "rollcall-ca-state 1";

    BigInteger manifestNumber = BigInteger.ZERO;
    BigInteger crlNumber = BigInteger.ZERO;
    long thisUpdate;
    /** The notAfter of each manifest EE certificate that is not revoked yet. */
    final SortedMap<BigInteger, Long> manifestEes = new TreeMap<>();

    final SortedMap<BigInteger, Revocation> revoked = new TreeMap<>();
    /** The manifest name that the numbers were given out under (RFC 9981). */
    String manifestName = "";

    private final Path file;
    private final KeyId key;
    private final FileChannel lock;

    /** @param notAfter {@code Long.MAX_VALUE} if the certificate was never seen, so that its entry stays */
    record Revocation(long date, long notAfter) {}

    /** Waits for any other run on the same state. */
    CaState(Path file, KeyId key) throws IOException {
        this.file = file;
        this.key = key;
        lock = FileChannel.open(
                file.resolveSibling(file.getFileName() + ".lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        try {
            lock.lock();
            if (Files.exists(file)) {
                load(Files.readAllLines(file, ISO_8859_1));
            }
        } catch (IOException | RuntimeException e) {
            lock.close();
            throw e;
        }
    }

    private void load(List<String> lines) {
        if (lines.size() < 3
                || !lines.get(0).equals(HEADER)
                || !lines.get(lines.size() - 1).equals("end")) {
            throw new Refusal(file + ": damaged, or not in the format \"" + HEADER + "\"");
        }
        for (int i = 1; i < lines.size() - 1; i++) {
            String[] words = lines.get(i).split(" ");
            try {
                switch (words[0]) {
                    case "key" -> requireKey(words[1]);
                    case "manifest" -> {
                        manifestName = words[1];
                        manifestNumber = new BigInteger(words[2]);
                        thisUpdate = Long.parseLong(words[3]);
                    }
                    case "crl" -> crlNumber = new BigInteger(words[1]);
                    case "ee" -> manifestEes.put(new BigInteger(words[1], 16), Long.valueOf(words[2]));
                    case "revoked" ->
                        revoked.put(
                                new BigInteger(words[1], 16),
                                new Revocation(Long.parseLong(words[2]), Long.parseLong(words[3])));
                    default -> throw new IllegalArgumentException(words[0]);
                }
            } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
                throw new Refusal(file + ": line " + (i + 1) + " is damaged");
            }
        }
    }

    private void requireKey(String found) {
        if (!found.equals(key.hex())) {
            throw new Refusal(file + ": this is the state of key " + found + ", not of " + key);
        }
    }

    void save() throws IOException {
        List<String> lines = new ArrayList<>(List.of(
                HEADER,
                "key " + key,
                "manifest " + manifestName + " " + manifestNumber + " " + thisUpdate,
                "crl " + crlNumber));
        manifestEes.forEach((serial, notAfter) -> lines.add("ee " + serial.toString(16) + " " + notAfter));
        revoked.forEach((serial, entry) ->
                lines.add("revoked " + serial.toString(16) + " " + entry.date + " " + entry.notAfter));
        Durable.write(file, (String.join("\n", lines) + "\nend\n").getBytes(US_ASCII), false);
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }
}
