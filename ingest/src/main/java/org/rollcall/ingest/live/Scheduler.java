package org.rollcall.ingest.live;

import static java.util.Comparator.comparing;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.kafka.common.errors.InterruptException;
import org.rollcall.schemas.Threads;
import org.rollcall.schemas.avro.Checkpoint;
import org.rollcall.schemas.avro.FetchEnd;
import org.rollcall.schemas.avro.FetchKind;

/** Polls this copy's repositories, each on its own, and commits what they bring. All but the polls runs on one thread. */
final class Scheduler implements AutoCloseable {
    private static final int THREADS = 48;
    private static final int PER_HOST = 8;

    private final Tools tools;
    private final IngestOptions options;
    private final Discovery discovery;
    private final Map<String, Repository> repositories = new HashMap<>();
    private final BlockingQueue<Supplier<Done>> finished = new LinkedBlockingQueue<>();
    private final ExecutorService pool = Executors.newCachedThreadPool(Threads.named("fetch"));
    private final List<Repository> busy = new ArrayList<>();
    private boolean idle;

    /** A poll that is ready to be committed. */
    record Done(Repository repository, Poll poll, List<FetchEnd> ends) {
        boolean drops() {
            return poll.update().kind() == FetchKind.DROPPED;
        }
    }

    Scheduler(Tools tools, Discovery discovery) {
        this.tools = tools;
        this.options = tools.options();
        this.discovery = discovery;
    }

    void adopt(Checkpoint checkpoint) {
        repositories.put(checkpoint.getRepository(), new Repository(tools, checkpoint));
    }

    /** A poll under way for one of them will come to nothing. */
    void release(Predicate<String> lost) {
        repositories.keySet().removeIf(lost);
    }

    /** Whether every repository has been polled since it was named. */
    boolean isIdle() {
        return idle;
    }

    /** How soon to look again for repositories that are due or newly named. Looking seldom makes idling cheap. */
    Duration beat() {
        boolean hurried = options.once() || options.refresh().toSeconds() < 15 || discovery.isChanging();
        return Duration.ofMillis(hurried ? 200 : 1000);
    }

    void startWhatIsDue(Predicate<String> mine) {
        Map<String, Set<String>> wanted = new HashMap<>(discovery.wanted());
        options.tals().forEach(tal -> wanted.put(tal.point(), Set.of()));
        wanted.keySet().stream()
                .filter(id -> !repositories.containsKey(id) && mine.test(id))
                .toList()
                .forEach(id -> adopt(Checkpoint.newBuilder().setRepository(id).build()));
        Instant now = Instant.now();
        idle = true;
        for (Repository repository : repositories.values().stream()
                .sorted(comparing(repository -> repository.due))
                .toList()) {
            Set<String> points = wanted.get(repository.id());
            repository.unwantedSince = points != null
                    ? 0
                    : repository.unwantedSince == 0 ? now.getEpochSecond() : repository.unwantedSince;
            boolean owed = points != null
                    && repository.markedAt <= discovery.namedAt(repository.id())
                    && !(repository.markedAt > 0 && repository.isFailing());
            idle &= !owed && !repository.busy;
            if (repository.busy || !hasRoomFor(repository)) {
                continue;
            }
            // A parent's brief fault takes its children's certificates away; their files wait for them a while.
            if (points == null && now.getEpochSecond() >= repository.unwantedSince + options.polls(10)) {
                start(repository, repository::drop);
            }
            boolean tooEarly = repository.markedAt == 0 && now.getEpochSecond() <= discovery.namedAt(repository.id());
            if (points != null && !now.isBefore(repository.due) && !tooEarly && (owed || !options.once())) {
                start(repository, () -> repository.poll(points));
            }
        }
    }

    /** Neither one host nor all the failing ones together can take every thread. */
    private boolean hasRoomFor(Repository repository) {
        return busy.size() < (repository.isFailing() || repository.markedAt == 0 ? THREADS * 2 / 3 : THREADS)
                && busy.stream().noneMatch(other -> other.id().equals(repository.id()))
                && busy.stream()
                                .filter(other -> other.host().equals(repository.host()))
                                .count()
                        < PER_HOST;
    }

    private void start(Repository repository, Supplier<Poll> work) {
        repository.busy = true;
        repository.due = Instant.now();
        busy.add(repository);
        pool.execute(() -> {
            try {
                Poll poll = work.get();
                Done done = new Done(repository, poll, poll.finish());
                finished.add(() -> done);
            } catch (RuntimeException | Error e) {
                finished.add(() -> {
                    throw e;
                });
            }
        });
    }

    /** The polls that the log must hear of. One that found nothing new costs the pipeline nothing. */
    List<Done> await(Duration wait) {
        List<Done> news = new ArrayList<>();
        try {
            for (Supplier<Done> next = finished.poll(wait.toMillis(), TimeUnit.MILLISECONDS);
                    next != null;
                    next = finished.poll()) {
                Done done = next.get();
                Repository repository = done.repository;
                boolean heartbeat = done.poll.started >= repository.markedAt + options.polls(10);
                if (repositories.get(repository.id()) == repository
                        && (repository.isNews(done.poll)
                                || heartbeat
                                || repository.markedAt <= discovery.namedAt(repository.id()))) {
                    news.add(done);
                } else {
                    rest(done);
                }
            }
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
        return news;
    }

    void committed(Done done) {
        done.repository.committed(done.poll);
        if (done.drops()) {
            repositories.remove(done.repository.id());
        }
        rest(done);
    }

    private void rest(Done done) {
        done.poll.close();
        busy.remove(done.repository);
        done.repository.busy = false;
        done.repository.due = done.repository.due.plus(done.repository.pause());
    }

    /** The inventory is native memory, so no poll may outlive it. */
    @Override
    public void close() {
        boolean interrupted = Thread.interrupted();
        pool.shutdownNow();
        try {
            while (!pool.awaitTermination(1, TimeUnit.MINUTES)) {
                pool.shutdownNow();
            }
        } catch (InterruptedException e) {
            close();
            interrupted = true;
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
