package org.rollcall.history.index;

import java.time.Duration;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.rollcall.ingest.Blob;
import org.rollcall.ingest.evidence.Collector;
import org.rollcall.rpki.Hash;
import org.rollcall.rpki.Tal;
import org.rollcall.rpki.Uris;
import org.rollcall.schemas.Failure;
import org.rollcall.schemas.Text;
import org.rollcall.schemas.avro.AlertEvent;
import org.rollcall.schemas.avro.FileAction;
import org.rollcall.schemas.view.AlertCode;

/** The states of an alert's point and of the chain above it, as an evidence archive wants them. Each is read when it is asked for. */
final class Excerpt extends AbstractList<Collector.State> {
    /** Longer than any manifest that is in use, so there is a state before the alert. */
    private static final long LOOK_BACK = Duration.ofDays(8).toSeconds();

    /** The real RPKI's largest point takes 15 MB for each state. */
    static final long KEPT_BYTES = 48 << 20;

    /** Making it takes several copies. */
    static final long ASKED_BYTES = Math.max(KEPT_BYTES, Runtime.getRuntime().maxMemory() / 8);

    private static final int BYTES_OF_A_HASH_LINE = 70;

    private final Store store;
    private final Steps steps;
    private final Contents contents;
    private final AlertEvent alert;
    private final List<String> chain;
    private final Set<String> named = new HashSet<>();
    /** Each state's time, with the offset at which it is read. */
    private final List<Steps.Step> moments;

    private final Map<Integer, Collector.State> states = new HashMap<>();
    private final Map<Hash, byte[]> bytes = new HashMap<>();
    private final long maxBytes;
    private long size;

    Excerpt(Store store, Contents contents, AlertEvent alert, long maxBytes) {
        this.maxBytes = maxBytes;
        this.store = store;
        this.contents = contents;
        this.alert = alert;
        steps = new Steps(store);
        chain = Collector.chain(alert);
        alert.getFiles().stream().limit(Collector.WHOLE_UP_TO).forEach(file -> named.add(own() + Uris.fileName(file)));
        chain.forEach(point -> store.forEach(
                Table.STANDINGS.key(point),
                entry -> named.add(Statuses.CODEC.decode(entry.value()).getCertificate())));
        moments = moments(Text.seconds(alert.getSince()));
    }

    private List<Steps.Step> moments(long since) {
        List<Directory.Change> changes = new Directory(
                        store.limited(Questions.MAX_BYTES),
                        steps,
                        own(),
                        name -> true,
                        steps.upTo(since - LOOK_BACK),
                        steps.upTo(since))
                .rest();
        List<Long> earlier = changes.stream()
                .map(change -> steps.of(change.offset()).orElseThrow().time())
                .filter(time -> time < since)
                .distinct()
                .toList();
        List<Steps.Step> found = new ArrayList<>();
        earlier.subList(Math.max(0, earlier.size() - Collector.STATES + 1), earlier.size())
                .forEach(time -> found.add(new Steps.Step(steps.upTo(time), time)));
        // An archive has one state for each second, so a first state in the alert's own is dated a second earlier.
        if (earlier.isEmpty() && changes.size() > 1) {
            found.add(new Steps.Step(changes.get(1).offset() - 1, since - 1));
        }
        found.add(new Steps.Step(steps.upTo(since), since));
        return found;
    }

    /** What the states read so far come to. */
    long bytes() {
        return size;
    }

    private String own() {
        return chain.get(chain.size() - 1);
    }

    @Override
    public int size() {
        return moments.size();
    }

    @Override
    public Collector.State get(int index) {
        return states.computeIfAbsent(index, same -> {
            long offset = moments.get(index).offset();
            Map<String, SortedMap<String, Blob>> points = new LinkedHashMap<>();
            chain.forEach(point -> points.put(
                    point,
                    files(
                            point,
                            Directory.at(store.limited(Questions.MAX_BYTES), steps, point, name -> true, offset))));
            return new Collector.State(moments.get(index).time(), points);
        });
    }

    private SortedMap<String, Blob> files(String point, SortedMap<String, Listing.File> served) {
        List<Listing.File> wanted = served.values().stream()
                .filter(file -> file.action() == FileAction.PUT && matters(point, file.name(), served.size()))
                .limit(3L * Collector.WHOLE_UP_TO)
                .toList();
        grow(served.keySet().stream()
                .mapToLong(name -> BYTES_OF_A_HASH_LINE + point.length() + name.length())
                .sum());
        Set<Hash> hashes = wanted.stream().map(Listing.File::hash).collect(Collectors.toSet());
        for (Listing.File file : wanted) {
            if (!bytes.containsKey(file.hash())) {
                bytes.putAll(contents.of(point, file, hashes));
            }
            // A file whose record has expired may have been written again by a baseline.
            if (!bytes.containsKey(file.hash())) {
                find(point, file.hash()).ifPresent(found -> bytes.put(file.hash(), found));
            }
            grow(bytes.getOrDefault(file.hash(), new byte[0]).length);
        }
        SortedMap<String, Blob> files = new TreeMap<>();
        served.values().stream()
                .filter(file -> !point.startsWith(Tal.POINT_PREFIX))
                .forEach(file -> files.put(file.name(), Blob.omitted(file.hash())));
        wanted.forEach(file -> Optional.ofNullable(bytes.get(file.hash()))
                .ifPresent(content -> files.put(file.name(), Blob.of(content))));
        return files;
    }

    /** The monitor makes it in its own heap, so its size cannot be left to the CA. */
    private void grow(long more) {
        size += more;
        if (size > maxBytes) {
            throw new Failure("the evidence of alert " + alert.getId() + " would be larger than " + (maxBytes >> 20)
                    + " MB; 'rollcall evidence' makes it from the log");
        }
    }

    private Optional<byte[]> find(String point, Hash hash) {
        return contents.find(store, point, (name, found) -> found.equals(hash), any -> true);
    }

    /** Certificates of CAs off the chain are left out, since their own files are. */
    private boolean matters(String point, String name, int neighbours) {
        return point.startsWith(Tal.POINT_PREFIX)
                || name.endsWith(".mft")
                || name.endsWith(".crl")
                || named.contains(point + name)
                || (point.equals(own()) && !name.endsWith(".cer") && neighbours <= Collector.WHOLE_UP_TO);
    }

    Optional<Collector.Split> split() {
        long since = Text.seconds(alert.getSince());
        return store.last(Table.SPLITS.key(own(), String.valueOf(alert.getCaKeyId())), steps.upTo(since))
                .filter(entry -> alert.getCode().equals(AlertCode.SPLIT_VIEW.text()))
                .map(entry -> Filing.SPLITS.decode(entry.value()))
                .map(finding -> new Collector.Split(
                        finding,
                        find(own(), Hash.fromBytes(HexFormat.of().parseHex(finding.getOurs())))
                                .map(Blob::of)));
    }
}
