package org.rollcall.cli.live;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.rollcall.testkit.Await.await;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.rollcall.cli.support.Cli;
import org.rollcall.cli.support.Served;
import org.rollcall.issuer.lab.RrdpServer;
import org.rollcall.rpki.Hash;
import org.rollcall.schemas.Cluster;

/** What the monitor asks of a server that fails or serves too much. */
class NeighbourTest {
    private final List<String> requests = new CopyOnWriteArrayList<>();

    @TempDir
    Path directory;

    private Served served;
    private volatile RrdpServer.Interceptor answer = exchange -> false;

    @BeforeEach
    void serve() throws IOException {
        served = new Served(directory);
        served.server.intercept(
                exchange -> requests.add(exchange.getRequestURI().getPath()) && answer.handle(exchange));
    }

    @AfterEach
    void stop() {
        served.close();
    }

    private long count(String pattern) {
        return requests.stream().filter(path -> path.matches(pattern)).count();
    }

    private void awaitPolls(String repository, int more) {
        long wanted = count("/" + repository + "/notification.xml") + more;
        await(more + " polls", () -> count("/" + repository + "/notification.xml") >= wanted);
    }

    private static boolean reply(com.sun.net.httpserver.HttpExchange exchange, int status, byte[] body)
            throws IOException {
        exchange.sendResponseHeaders(status, body.length);
        exchange.getResponseBody().write(body);
        return true;
    }

    private String file(String path) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        served.server.repository("other").file(path).orElseThrow().writeTo(out);
        return out.toString(UTF_8);
    }

    @Test
    void aServerThatAsksToBeLeftAloneIsAskedOnceEvenAcrossARestart() {
        answer = exchange -> {
            exchange.getResponseHeaders().set("Retry-After", "3600");
            return exchange.getRequestURI().getPath().startsWith("/other/") && reply(exchange, 429, new byte[1]);
        };
        try (Cli monitor = served.start()) {
            assertThat(monitor.awaitEvent("open", "repository-unreachable")
                            .path("detail")
                            .asText())
                    .contains("429");
        }
        try (Cli again = served.start()) {
            awaitPolls("main", 8);
        }

        assertThat(count("/other/.*")).isEqualTo(1);
    }

    @Test
    void aRefusedSnapshotIsDownloadedOnceAndTheNextOneCounts() throws IOException {
        String notification = file("notification.xml");
        String whole = file(notification.replaceFirst("(?s).*/other/([^\"]*snapshot.xml).*", "$1"));
        byte[] cut = whole.substring(0, whole.length() - 5).getBytes(UTF_8);
        byte[] announced = notification
                .replace(Hash.of(whole.getBytes(UTF_8)).toString(), Hash.of(cut).toString())
                .getBytes(UTF_8);
        answer = exchange -> exchange.getRequestURI().getPath().startsWith("/other/")
                && reply(exchange, 200, exchange.getRequestURI().getPath().endsWith("snapshot.xml") ? cut : announced);
        try (Cli monitor = served.start()) {
            monitor.awaitEvent("open", "repository-unreachable");
            awaitPolls("other", 3);
            assertThat(count("/other/.*snapshot.xml")).isEqualTo(1);

            answer = exchange -> false;

            monitor.awaitEvent("resolved", "repository-unreachable");
        }
    }

    @Test
    void aRepositoryWithTooManyDirectoriesIsSetAsideUntilTheyGo() {
        try (Cli monitor = served.monitor("--budget-scale", "0.01")) {
            List<String> unnamed = IntStream.range(0, 3100)
                    .mapToObj(i -> served.world.beta.site().module() + "d" + i + "/f.txt")
                    .toList();
            unnamed.forEach(uri -> served.world.lab.put(uri, new byte[1]));
            served.show();
            assertThat(monitor.awaitEvent("open", "point-quarantined")
                            .path("detail")
                            .asText())
                    .contains("3,000 directories");
            awaitPolls("other", 2);
            assertThat(count("/other/.*snapshot.xml")).isEqualTo(2);
            assertThat(count("/other/.*delta.xml")).isEqualTo(1);

            unnamed.forEach(served.world.lab::remove);
            served.show();

            monitor.awaitEvent("resolved", "point-quarantined");
            assertThat(monitor.events()).as(monitor.out()).hasSize(2);
        }
    }

    @Test
    void aRecordThatIsDeadLetteredBringsABaseline() {
        try (Cli monitor = served.monitor()) {
            Cluster cluster = served.kafka.connect(0);
            try (KafkaProducer<String, byte[]> producer = cluster.producer(null)) {
                producer.send(new ProducerRecord<>(
                        cluster.topics().objects().name(), served.world.beta.point(), new byte[] {1, 2, 3}));
            }

            await("a second snapshot", () -> count("/other/.*snapshot.xml") == 2);
            assertThat(count("/main/.*snapshot.xml")).isEqualTo(1);
        }
    }
}
