package org.rollcall.ingest.live;

import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.rollcall.ingest.Names;
import org.rollcall.rpki.Tal;
import org.rollcall.rpki.Uris;
import org.rollcall.schemas.Failure;
import org.rollcall.schemas.Text;
import org.rollcall.schemas.avro.Checkpoint;
import org.rollcall.schemas.avro.FetchKind;
import org.rollcall.schemas.view.AlertCode;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One repository or TAL: which transport to use, when to call it unreachable, and when to poll it next. */
final class Repository {
    private static final Logger LOG = LoggerFactory.getLogger(Repository.class);

    private final Tools tools;
    private final IngestOptions options;
    private final String id;
    private final @Nullable Tal tal;
    private final RrdpClient rrdp;
    private final RsyncClient rsync;
    private final Mirror mirror;
    private final Comparison comparison;
    private Checkpoint checkpoint;
    private int failures;

    /** The rest belongs to the scheduler's thread. */
    Instant due = Instant.MIN;

    boolean busy;
    /** When the last poll that reached the log began. */
    long markedAt;

    long unwantedSince;

    Repository(Tools tools, Checkpoint checkpoint) {
        this.tools = tools;
        this.options = tools.options();
        this.checkpoint = checkpoint;
        id = checkpoint.getRepository();
        tal = options.tals().stream()
                .filter(candidate -> candidate.point().equals(id))
                .findFirst()
                .orElse(null);
        mirror = new Mirror(tools, id);
        rrdp = new RrdpClient(tools, id);
        rsync = new RsyncClient(tools, mirror);
        comparison = new Comparison(tools, mirror);
    }

    String id() {
        return id;
    }

    String host() {
        return tal != null ? Names.host(tal.uris().get(0)) : id.contains("://") ? Names.host(id) : id;
    }

    boolean isFailing() {
        return checkpoint.getFailingSince() > 0;
    }

    /** @param points those of the CAs that name it */
    Poll poll(Set<String> points) {
        Poll poll = new Poll(tools, checkpoint);
        try {
            Files.createDirectories(tools.folder(id));
        } catch (IOException e) {
            throw new Failure(tools.folder(id).toString(), e);
        }
        try {
            if (tal != null) {
                AnchorClient.poll(tools, poll, tal);
            } else if (id.startsWith(Uris.RSYNC)) {
                rsync.poll(poll, points);
            } else {
                overRrdp(poll, points);
            }
            poll.checkpoint.setFailingSince(0L);
            poll.clear(AlertCode.REPOSITORY_UNREACHABLE);
            failures = 0;
        } catch (IOException e) {
            failed(poll, points, Failure.describe(e));
        }
        return poll;
    }

    private void overRrdp(Poll poll, Set<String> points) throws IOException {
        boolean fellBack = !poll.neverFetched() && checkpoint.getSession().isEmpty();
        rrdp.poll(poll);
        rsync.forget();
        if (options.compareTransports()) {
            comparison.poll(poll, points);
        } else {
            poll.clear(AlertCode.VIEWS_DIVERGE);
            if (fellBack) {
                mirror.discard();
            }
        }
    }

    private void failed(Poll poll, Set<String> points, String cause) {
        long since = isFailing() ? checkpoint.getFailingSince() : poll.started;
        poll.checkpoint.setFailingSince(since);
        failures++;
        if (!isFailing() && !Thread.currentThread().isInterrupted()) {
            LOG.warn("{}: {}", id, cause);
        }
        // rsync may lag behind RRDP, and its older manifests would look like a replay; so it waits a while.
        boolean fallBack = id.startsWith(Uris.HTTPS)
                && (checkpoint.getSession().isEmpty() || poll.started >= since + options.polls(10));
        if (fallBack && fallBack(poll, points, cause)) {
            return;
        }
        if (tal == null || poll.update().kind() != FetchKind.BASELINE) {
            poll.restart(FetchKind.FAILED);
        }
        if (!poll.has(AlertCode.REPOSITORY_UNREACHABLE)
                && (poll.neverFetched() || poll.started >= since + options.polls(2))) {
            poll.raise(
                    AlertCode.REPOSITORY_UNREACHABLE, "It has failed since " + Text.time(since) + ": " + cause + ".");
        }
    }

    private boolean fallBack(Poll poll, Set<String> points, String cause) {
        try {
            poll.extendDeadline();
            rsync.poll(poll, points);
        } catch (IOException e) {
            LOG.debug("{}: rsync fails too: {}", id, Failure.describe(e));
            return false;
        }
        if (!poll.has(AlertCode.DEVIATION) || !checkpoint.getSession().isEmpty()) {
            poll.raise(AlertCode.DEVIATION, "RRDP fails, so rsync is used: " + cause + ".");
        }
        poll.clear(AlertCode.REPOSITORY_UNREACHABLE);
        // The log is no longer at any serial, so RRDP must come back with a snapshot.
        poll.checkpoint.setSession("");
        poll.checkpoint.setEtag("");
        poll.checkpoint.setLastModified("");
        failures = 0;
        return true;
    }

    Poll drop() {
        Poll poll = new Poll(tools, Checkpoint.newBuilder().setRepository(id).build());
        poll.restart(FetchKind.DROPPED);
        Tools.delete(tools.folder(id));
        return poll;
    }

    boolean isNews(Poll poll) {
        return poll.update().kind() != FetchKind.CHANGES || !poll.checkpoint.equals(checkpoint);
    }

    void committed(Poll poll) {
        poll.committed();
        checkpoint = poll.checkpoint;
        markedAt = poll.started;
    }

    Duration pause() {
        int polls = failures > 2 ? Math.min(failures - 1, 5) : tal != null && failures == 0 ? 10 : 1;
        Duration pause = options.refresh().multipliedBy(polls);
        return tools.guard().isPrivate(host()) ? pause : Collections.max(List.of(pause, IngestOptions.PUBLIC_REFRESH));
    }
}
