package org.rollcall.history.evidence;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.rollcall.history.replay.LocalJudge;
import org.rollcall.ingest.evidence.Collector;
import org.rollcall.ingest.evidence.EvidenceArchive;
import org.rollcall.ingest.local.History;
import org.rollcall.ingest.local.LocalFeed;
import org.rollcall.rpki.Tal;
import org.rollcall.rpki.judge.Settings;
import org.rollcall.schemas.Failure;
import org.rollcall.schemas.avro.AlertEvent;
import org.rollcall.schemas.view.Selector;

/**
 * The smallest archive that raises an alert again.
 *
 * @param reproduces whether a replay of it did
 */
public record Evidence(byte[] archive, int states, boolean reproduces) {

    public static Optional<Evidence> of(Collector collector, Settings settings) {
        return of(collector.alert(), collector.states(), collector.split(), settings);
    }

    /** @param all oldest first, ending with the state in which the alert opened */
    public static Optional<Evidence> of(
            AlertEvent alert, List<Collector.State> all, Optional<Collector.Split> split, Settings settings) {
        Tal tal = EvidenceArchive.tal(all).orElse(null);
        if (tal == null) {
            return Optional.empty();
        }
        List<String> watched =
                alert.getCode().startsWith("payload-") ? alert.getImpact().getWatched() : List.of();
        Recipe recipe = new Recipe(
                settings,
                watched.stream()
                        .flatMap(entry -> Selector.parse(entry).stream())
                        .toList(),
                tal);
        try {
            // With the state before it, if there is one; then with more; and last, alone.
            for (int count : IntStream.concat(IntStream.rangeClosed(2, all.size()), IntStream.of(1))
                    .toArray()) {
                byte[] archive = pack(alert, all.subList(all.size() - count, all.size()), split, tal, recipe.options());
                if (raises(archive, alert, recipe)) {
                    return Optional.of(new Evidence(archive, count, true));
                }
            }
            return Optional.of(new Evidence(pack(alert, all, split, tal, null), all.size(), false));
        } catch (IOException e) {
            throw new Failure("the evidence", e);
        }
    }

    public static Failure expired(AlertEvent alert) {
        return new Failure("the log no longer holds the bytes behind alert " + alert.getId());
    }

    private static byte[] pack(
            AlertEvent alert,
            List<Collector.State> states,
            Optional<Collector.Split> split,
            Tal tal,
            @Nullable String options)
            throws IOException {
        ByteArrayOutputStream archive = new ByteArrayOutputStream();
        EvidenceArchive.write(alert, states, split, tal, options, archive);
        return archive.toByteArray();
    }

    private static boolean raises(byte[] archive, AlertEvent alert, Recipe recipe) throws IOException {
        Path file = Files.createTempFile("evidence", ".tar.gz");
        try {
            LocalJudge judge = new LocalJudge(recipe.settings(), LocalJudge.plainLedger(recipe.watched()), step -> {});
            new LocalFeed(List.of(recipe.tal()), List.of(), judge, () -> {})
                    .feed(History.find(Files.write(file, archive)), Long.MAX_VALUE);
            return judge.view().alerts().containsKey(alert.getId());
        } catch (Failure nothingToJudge) {
            return false;
        } finally {
            Files.delete(file);
        }
    }
}
