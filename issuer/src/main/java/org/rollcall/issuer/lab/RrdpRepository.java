package org.rollcall.issuer.lab;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Base64;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.rollcall.rpki.Hash;

/** One repository's RRDP files (RFC 8182 §3.5), at its latest serial. */
public final class RrdpRepository {
    private static final String NAMESPACE = "xmlns=\"http://www.ripe.net/rpki/rrdp\" version=\"1\"";
    private static final int DELTAS = 400;
    private static final int SNAPSHOTS = 3;

    private final String base;
    private final SortedMap<Long, Delta> deltas = new TreeMap<>();
    private final SortedMap<Long, SortedMap<String, byte[]>> snapshots = new TreeMap<>();
    private SortedMap<String, byte[]> files = new TreeMap<>();
    private String session = UUID.randomUUID().toString();
    private long serial;
    private byte[] notification = new byte[0];

    private record Delta(byte[] xml, Hash hash) {}

    /** Writes one file, without holding it in memory. */
    public interface Body {
        void writeTo(OutputStream out) throws IOException;
    }

    /** @param base the directory of its notification URI */
    public RrdpRepository(String base) {
        this.base = base;
    }

    /** Moves to the next serial. A null value withdraws that URI. */
    public synchronized void update(Map<String, byte @Nullable []> changes) {
        SortedMap<String, byte[]> next = new TreeMap<>(files);
        StringBuilder delta = new StringBuilder();
        changes.forEach((uri, content) -> {
            byte[] old = content == null ? next.remove(uri) : next.put(uri, content);
            if (serial > 0 && !Arrays.equals(old, content)) {
                String replaces = old == null ? "" : " hash=\"" + Hash.of(old) + "\"";
                delta.append(
                        content == null
                                ? "<withdraw uri=\"" + uri + "\"" + replaces + "/>\n"
                                : publish(uri, replaces, content));
            }
        });
        if (serial > 0 && delta.isEmpty()) {
            return;
        }
        files = next;
        if (++serial > 1) {
            byte[] xml = (open("delta", serial) + delta + "</delta>\n").getBytes(US_ASCII);
            deltas.put(serial, new Delta(xml, Hash.of(xml)));
            deltas.remove(serial - DELTAS);
        }
        announce();
    }

    /** Starts a new session, as a server does that has lost its state. */
    public synchronized void resetSession() {
        session = UUID.randomUUID().toString();
        serial = 1;
        deltas.clear();
        snapshots.clear();
        announce();
    }

    private void announce() {
        snapshots.put(serial, files);
        snapshots.remove(serial - SNAPSHOTS);
        MessageDigest digest = Hash.digest("SHA-256");
        try {
            snapshot(serial, files).writeTo(new DigestOutputStream(OutputStream.nullOutputStream(), digest));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        StringBuilder xml = new StringBuilder(open("notification", serial));
        xml.append("<snapshot uri=\"" + base + session + "/" + serial + "/snapshot.xml\" hash=\""
                + Hash.fromBytes(digest.digest()) + "\"/>\n");
        deltas.forEach((number, delta) -> xml.append("<delta serial=\"" + number + "\" uri=\"" + base + session + "/"
                + number + "/delta.xml\" hash=\"" + delta.hash + "\"/>\n"));
        notification = xml.append("</notification>\n").toString().getBytes(US_ASCII);
    }

    private String open(String element, long number) {
        return "<" + element + " " + NAMESPACE + " session_id=\"" + session + "\" serial=\"" + number + "\">\n";
    }

    private static String publish(String uri, String attributes, byte[] content) {
        return "<publish uri=\"" + uri + "\"" + attributes + ">"
                + Base64.getEncoder().encodeToString(content) + "</publish>\n";
    }

    private Body snapshot(long number, SortedMap<String, byte[]> content) {
        String start = open("snapshot", number);
        return out -> {
            out.write(start.getBytes(US_ASCII));
            for (Map.Entry<String, byte[]> file : content.entrySet()) {
                out.write(publish(file.getKey(), "", file.getValue()).getBytes(US_ASCII));
            }
            out.write("</snapshot>\n".getBytes(US_ASCII));
        };
    }

    public synchronized String etag() {
        return "\"" + session + "-" + serial + "\"";
    }

    /** @param path below the base */
    public synchronized Optional<Body> file(String path) {
        if (path.equals("notification.xml")) {
            byte[] now = notification;
            return Optional.of(out -> out.write(now));
        }
        String[] parts = path.split("/");
        if (parts.length != 3 || !parts[0].equals(session) || !parts[1].matches("[0-9]{1,18}")) {
            return Optional.empty();
        }
        long number = Long.parseLong(parts[1]);
        return parts[2].equals("snapshot.xml")
                ? Optional.ofNullable(snapshots.get(number)).map(content -> snapshot(number, content))
                : Optional.ofNullable(deltas.get(number)).map(delta -> out -> out.write(delta.xml));
    }
}
