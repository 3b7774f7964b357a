package org.rollcall.cli.forensics;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.rollcall.cli.output.Exports;
import org.rollcall.console.Forensics;
import org.rollcall.console.Monitor;
import org.rollcall.console.Picture;
import org.rollcall.console.Timeline;
import org.rollcall.history.Subject;
import org.rollcall.history.evidence.Evidence;
import org.rollcall.history.evidence.LogSearch;
import org.rollcall.history.index.Index;
import org.rollcall.history.index.Questions;
import org.rollcall.history.opinion.CcrWriter;
import org.rollcall.history.opinion.OwnOpinion;
import org.rollcall.rpki.Hash;
import org.rollcall.rpki.KeyId;
import org.rollcall.rpki.checklist.ChecklistVerifier;
import org.rollcall.rpki.judge.Settings;
import org.rollcall.rpki.state.Content;
import org.rollcall.rpki.state.Summary;
import org.rollcall.schemas.Cluster;
import org.rollcall.schemas.Failure;
import org.rollcall.schemas.avro.AlertEvent;
import org.rollcall.schemas.avro.AuthorityRecord;
import org.rollcall.schemas.avro.CaStatus;
import org.rollcall.schemas.view.Alerts;
import org.rollcall.validator.Authorities;

/** Answers the console's questions from the index, and until that is built, by reading through the topics. */
public final class LiveForensics implements Forensics {
    /** An index that is further behind than this answers as it stands. */
    private static final Duration PATIENCE = Duration.ofMillis(500);

    private final Monitor monitor;
    private final Cluster cluster;
    private final Settings settings;
    private final Archivist archivist;
    private final LogSearch log;
    private final Object exporting = new Object();
    private final Object asking = new Object();

    public LiveForensics(Monitor monitor, Settings settings, Archivist archivist) {
        this.monitor = monitor;
        this.cluster = monitor.cluster();
        this.settings = settings;
        this.archivist = archivist;
        log = new LogSearch(cluster);
    }

    public Archivist archivist() {
        return archivist;
    }

    private Optional<Index> index() {
        return Optional.of(archivist.index()).filter(index -> index.catchUp(PATIENCE));
    }

    /** One at a time, since each may hold a large point's whole history. */
    private <T> Optional<T> ask(Function<Questions, T> question) {
        return index().map(built -> {
            synchronized (asking) {
                return question.apply(built.questions());
            }
        });
    }

    /** One at a time, since each may hold the largest manifests. */
    @Override
    public synchronized byte[] evidence(AlertEvent latest) {
        return archivist
                .vault()
                .get(latest.getId())
                .or(() -> evidence(index(), log, latest.getId(), Optional.of(latest), settings))
                .orElseThrow(() -> Evidence.expired(latest))
                .archive();
    }

    /** Empty if there is no such alert. */
    public static Optional<Evidence> evidence(
            Optional<Index> index, LogSearch log, String id, Optional<AlertEvent> latest, Settings settings) {
        return index.flatMap(built -> built.opening(id))
                .or(() -> log.opening(id))
                .or(() -> latest)
                .map(alert -> {
                    Optional<Evidence> indexed = index.flatMap(built -> built.evidence(alert));
                    return indexed.filter(found -> found.reproduces() || !Alerts.hasEvidence(alert))
                            .or(() -> log.evidence(alert, settings))
                            .or(() -> indexed)
                            .orElseThrow(() -> Evidence.expired(alert));
                });
    }

    @Override
    public Optional<Timeline> timeline(String text, long from, long to) {
        Subject subject;
        try {
            subject = Subject.parse(text);
        } catch (Failure nothingBearsOnIt) {
            return Optional.of(new Timeline(text));
        }
        return ask(questions -> {
            Noted noted = new Noted(subject);
            questions.timeline(subject, from, to, noted);
            return noted.timeline();
        });
    }

    @Override
    public Optional<JsonNode> state(String subject, long time) {
        return ask(questions -> questions.state(Subject.parse(subject), time));
    }

    @Override
    public Optional<JsonNode> changes(String subject, long from, long to) {
        return ask(questions -> questions.changes(Subject.parse(subject), from, to));
    }

    @Override
    public JsonNode verify(byte[] checklist, List<Digest> files) {
        ChecklistVerifier verifier = new ChecklistVerifier(checklist, settings.policy());
        List<ChecklistVerifier.Chain> chains = certificates(verifier.issuer()).stream()
                .limit(16)
                .map(Authorities::fromRecord)
                .map(authority -> Checklists.chain(
                        authority, monitor.read(now -> Checklists.usable(now.tree(), authority)), this::crl))
                .toList();
        return Checklists.verify(verifier, chains, files, monitor.read(Picture::time));
    }

    private Collection<AuthorityRecord> certificates(KeyId key) {
        return index().map(built -> built.certificates(key)).orElseGet(() -> log.certificates(key));
    }

    /** One at a time, since each holds every VRP; and never under the monitor's lock while a client reads. */
    @Override
    public void export(boolean ccr, OutputStream out) throws IOException {
        Path file = Files.createTempFile("rollcall-export-", ".tmp");
        try {
            synchronized (exporting) {
                if (ccr) {
                    Files.write(file, CcrWriter.write(monitor.read(now -> OwnOpinion.of(now.tree(), now.time()))));
                } else {
                    monitor.look(now -> Exports.json(now.tree(), now.time(), file));
                }
            }
            Files.copy(file, out);
        } finally {
            Files.delete(file);
        }
    }

    @Override
    public Optional<byte[]> manifest(String point, String hash) {
        long since = monitor.read(Picture::time) - Duration.ofDays(1).toSeconds();
        return monitor.read(now -> now.tree().at(point).isEmpty())
                ? Optional.empty()
                : find(
                        point,
                        since,
                        (name, found) ->
                                name.endsWith(".mft") && found.toString().equals(hash),
                        bytes -> true);
    }

    @Override
    public SortedMap<String, String> listing(CaStatus ca) {
        Summary found = find(
                ca,
                ca.getManifest(),
                hash -> true,
                file -> file.content() instanceof Content.Listing listing
                        && listing.manifest().number().toString().equals(ca.getManifestNumber())
                        && listing.manifest().thisUpdate() == ca.getThisUpdate());
        SortedMap<String, String> entries = new TreeMap<>();
        if (found != null && found.content() instanceof Content.Listing listing) {
            listing.manifest()
                    .files()
                    .forEach(entry -> entries.put(entry.file(), entry.hash().toString()));
        }
        return entries;
    }

    private @Nullable Summary crl(CaStatus ca) {
        return find(ca, ca.getCrl(), hash -> hash.toString().equals(ca.getCrlHash()), file -> true);
    }

    private @Nullable Summary find(CaStatus ca, String name, Predicate<Hash> hashes, Predicate<Summary> wanted) {
        Function<byte[], Summary> read = bytes -> Summary.of(ca.getPoint(), name, bytes, Hash.of(bytes));
        return find(
                        ca.getPoint(),
                        ca.getAcceptedAt() - Duration.ofHours(1).toSeconds(),
                        (found, hash) -> found.equals(name) && hashes.test(hash),
                        bytes -> wanted.test(read.apply(bytes)))
                .map(read)
                .orElse(null);
    }

    private Optional<byte[]> find(
            String point, long likely, BiPredicate<String, Hash> files, Predicate<byte[]> wanted) {
        Optional<Index> index = index();
        return index.isPresent() ? index.get().find(point, files, wanted) : log.find(point, likely, files, wanted);
    }
}
