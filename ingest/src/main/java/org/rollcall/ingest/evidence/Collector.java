package org.rollcall.ingest.evidence;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.rollcall.ingest.Blob;
import org.rollcall.ingest.local.LocalFeed;
import org.rollcall.rpki.Tal;
import org.rollcall.rpki.Uris;
import org.rollcall.schemas.Failure;
import org.rollcall.schemas.ObjectLog;
import org.rollcall.schemas.Pieces;
import org.rollcall.schemas.Text;
import org.rollcall.schemas.avro.AlertEvent;
import org.rollcall.schemas.avro.FetchEnd;
import org.rollcall.schemas.avro.FetchKind;
import org.rollcall.schemas.avro.FileAction;
import org.rollcall.schemas.avro.FileRecord;
import org.rollcall.schemas.avro.PeerFinding;
import org.rollcall.schemas.avro.PointChange;
import org.rollcall.schemas.view.AlertCode;

/** Follows one alert's publication point and the chain above it through a log, and keeps their last few states. */
public final class Collector implements ObjectLog {
    /** The most states that an archive holds. */
    public static final int STATES = 8;
    /** In a larger point, only the files that the alert names keep their bytes. */
    public static final int WHOLE_UP_TO = 200;

    private final AlertEvent alert;
    private final long since;
    private final List<String> chain;

    private final Set<String> named;
    private final Map<String, List<PointChange>> pending = new HashMap<>();
    private final Map<String, Map<String, SortedMap<String, Blob>>> bySource = new HashMap<>();
    private final NavigableMap<Long, State> states = new TreeMap<>();
    private final Pieces pieces = new Pieces();
    /** The last manifests of the alert's point, by hash. */
    private final Map<String, Blob> manifests = new LinkedHashMap<>();

    private @Nullable Split split;
    private long time;
    /** The time of the latest state, if only a point above changed in it. */
    private long parental;
    /** The time of the point's first state; 0 until it has one. */
    private long first;

    /** The files of each point on the chain, by name. */
    public record State(long time, Map<String, SortedMap<String, Blob>> points) {}

    /** What the log says of a split view, with this monitor's own manifest if the log has that. */
    public record Split(PeerFinding finding, Optional<Blob> ours) {}

    public Collector(AlertEvent alert) {
        requireSigned(alert);
        this.alert = alert;
        since = Text.seconds(alert.getSince());
        named = alert.getFiles().stream().limit(WHOLE_UP_TO).map(Uris::fileName).collect(Collectors.toSet());
        chain = chain(alert);
    }

    /** The points from the TAL's down to the alert's. */
    public static List<String> chain(AlertEvent alert) {
        List<String> chain = new ArrayList<>();
        chain.add(Tal.POINT_PREFIX + alert.getTrustAnchor());
        chain.addAll(alert.getPath());
        if (alert.getCaKeyId() != null) {
            chain.add(requireNonNull(alert.getPublicationPoint()));
        }
        return List.copyOf(chain);
    }

    public static void requireSigned(AlertEvent alert) {
        if (alert.getCaKeyId() == null && !alert.getCode().equals(AlertCode.TRUST_ANCHOR_INVALID.text())) {
            throw new Failure("alert " + alert.getId() + " is " + alert.getCode()
                    + ", which rests on no signed object, so there is no evidence to give");
        }
    }

    public AlertEvent alert() {
        return alert;
    }

    public Optional<Split> split() {
        return Optional.ofNullable(split);
    }

    public boolean wants(String point) {
        return chain.contains(point);
    }

    @Override
    public void append(PointChange change) {
        if (wants(change.getPoint())) {
            pending.computeIfAbsent(change.getFetch(), fetch -> new ArrayList<>())
                    .add(change);
        }
    }

    @Override
    public void end(FetchEnd end) {
        List<PointChange> changes = requireNonNullElse(pending.remove(end.getFetch()), List.of());
        time = end.getClockSet() ? end.getObserved() : Math.max(time, end.getObserved());
        states.tailMap(time, false).clear();
        end.getPeerFindings().stream()
                .filter(finding -> split == null
                        && time == since
                        && finding.getCode().equals(alert.getCode())
                        && finding.getPoint().equals(alert.getPublicationPoint())
                        && finding.getKeyId().equals(alert.getCaKeyId()))
                .findFirst()
                .ifPresent(
                        finding -> split = new Split(finding, Optional.ofNullable(manifests.get(finding.getOurs()))));
        if (end.getKind() == FetchKind.FAILED || end.getKind() == FetchKind.TICK) {
            return;
        }
        if (end.getKind() != FetchKind.CHANGES) {
            bySource.remove(end.getSource());
        }
        for (PointChange change : changes) {
            SortedMap<String, Blob> files = bySource.computeIfAbsent(end.getSource(), source -> new HashMap<>())
                    .computeIfAbsent(change.getPoint(), point -> new TreeMap<>());
            change.getFiles()
                    .forEach(file -> pieces.add(change.getPoint(), file)
                            .ifPresent(
                                    bytes -> apply(change.getPoint(), file, new Blob(file.getAction(), bytes), files)));
        }
        if (time > since) {
            return;
        }
        String own = chain.get(chain.size() - 1);
        boolean changed = changes.stream().anyMatch(change -> change.getPoint().equals(own));
        if (changed) {
            keepFirstApart();
        }
        // A busy parent must not push the point's own states out, so its changes replace one another.
        if (changed || (states.containsKey(time) && parental != time)) {
            keep(time);
            parental = 0;
        } else if (!changes.isEmpty()) {
            states.remove(parental);
            keep(time);
            parental = time;
        }
    }

    /** An archive has one state for each second, so a first state in the alert's own is dated a second earlier. */
    private void keepFirstApart() {
        State before = states.get(since);
        if (first == 0) {
            first = time;
        } else if (first == since && before != null) {
            first--;
            states.put(first, new State(first, before.points));
        }
    }

    private void keep(long at) {
        states.put(at, current(at));
        if (states.size() > STATES) {
            states.pollFirstEntry();
        }
    }

    private void apply(String point, FileRecord file, Blob content, SortedMap<String, Blob> files) {
        if (file.getAction() == FileAction.PUT
                && file.getName().endsWith(".mft")
                && point.equals(alert.getPublicationPoint())) {
            manifests.put(content.hash().toString(), content);
            if (manifests.size() > 4 * STATES) {
                manifests.remove(manifests.keySet().iterator().next());
            }
        }
        if (file.getAction() == FileAction.WITHDRAW) {
            files.remove(file.getName());
        } else {
            files.put(
                    file.getName(),
                    content.action() == FileAction.PUT && matters(point, file.getName(), content, files.size())
                            ? content
                            : Blob.omitted(content.hash()));
        }
    }

    /** Certificates of CAs off the chain are left out, since their own files are. */
    private boolean matters(String point, String name, Blob content, int neighbours) {
        boolean own = point.equals(chain.get(chain.size() - 1));
        if (point.startsWith(Tal.POINT_PREFIX)
                || name.endsWith(".mft")
                || name.endsWith(".crl")
                || (own && named.contains(name))) {
            return true;
        }
        return name.endsWith(".cer")
                ? chain.stream().anyMatch(next -> names(content, next) || names(content, next.replaceFirst("/$", "")))
                : own && neighbours < WHOLE_UP_TO;
    }

    /** Whether a certificate holds this whole URI: DER puts its length before it. */
    private static boolean names(Blob certificate, String uri) {
        return certificate.contains(((char) (uri.length() & 255) + uri).getBytes(ISO_8859_1));
    }

    /** Each point as it is in the source that its certificate names. */
    private State current(long at) {
        Map<String, SortedMap<String, Blob>> points = new LinkedHashMap<>();
        SortedMap<String, Blob> above = new TreeMap<>();
        for (String point : chain) {
            Collection<Blob> certificates = above.entrySet().stream()
                    .filter(file -> file.getKey().contains(".cer"))
                    .map(Map.Entry::getValue)
                    .toList();
            String source = bySource.keySet().stream()
                    .filter(candidate -> requireNonNull(bySource.get(candidate)).containsKey(point))
                    .filter(candidate -> candidate.equals(LocalFeed.SOURCE)
                            || candidate.equals(point)
                            || candidate.equals(alert.getRepository())
                            || certificates.stream().anyMatch(certificate -> names(certificate, candidate)))
                    .sorted()
                    .findFirst()
                    .orElseGet(() -> point.startsWith(Uris.RSYNC) ? Uris.module(point) : point);
            above = new TreeMap<>(bySource.getOrDefault(source, Map.of()).getOrDefault(point, new TreeMap<>()));
            points.put(point, above);
        }
        return new State(at, points);
    }

    /** Oldest first, ending with the state in which the alert opened. */
    public List<State> states() {
        keep(since);
        return List.copyOf(states.values());
    }
}
