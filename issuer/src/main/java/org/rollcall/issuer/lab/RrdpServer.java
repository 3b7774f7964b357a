package org.rollcall.issuer.lab;

import static java.util.Objects.requireNonNull;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;
import org.rollcall.rpki.Uris;

/** Serves a lab's repositories over RRDP and TLS. */
public final class RrdpServer implements AutoCloseable {
    private final String host;
    private final TestTls tls;
    private final HttpsServer server;
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final Map<String, RrdpRepository> repositories = new ConcurrentHashMap<>();
    private final Map<String, RrdpRepository> byModule = new ConcurrentHashMap<>();
    private volatile byte[] anchor = new byte[0];
    private volatile Interceptor interceptor = exchange -> false;

    /** Lets a rehearsal or a test answer in the server's place. */
    public interface Interceptor {
        /** True if it has answered. */
        boolean handle(HttpExchange exchange) throws IOException;
    }

    /** @param port 0 for any free one */
    public RrdpServer(String host, int port) throws IOException {
        // Without this, each small reply waits for the client's delayed acknowledgement.
        System.setProperty("sun.net.httpserver.nodelay", "true");
        this.host = host;
        this.tls = new TestTls(host);
        server = HttpsServer.create(new InetSocketAddress(host, port), 0);
        server.setHttpsConfigurator(new HttpsConfigurator(tls.serverContext()));
        server.setExecutor(threads);
        server.createContext("/", this::handle);
        server.start();
    }

    public String origin() {
        return "https://" + host + ":" + server.getAddress().getPort();
    }

    public TestTls tls() {
        return tls;
    }

    public String anchorUri() {
        return origin() + "/ta.cer";
    }

    /** Its rsync URIs carry this server's port, so that a client's fallback can reach nothing else. */
    public Site site(String name) {
        return site(name, Uris.RSYNC + host + ":" + server.getAddress().getPort() + "/" + name + "/");
    }

    public Site site(String name, String module) {
        byModule.put(
                module, repositories.computeIfAbsent(name, same -> new RrdpRepository(origin() + "/" + name + "/")));
        return new Site(module, origin() + "/" + name + "/notification.xml");
    }

    public RrdpRepository repository(String name) {
        return requireNonNull(repositories.get(name));
    }

    public void intercept(Interceptor newInterceptor) {
        interceptor = newInterceptor;
    }

    /** Serves what the lab has changed since the last call, as one delta in each repository. */
    public synchronized void show(Lab lab) {
        Map<String, Map<String, byte @Nullable []>> changes = new TreeMap<>();
        lab.takeTouched()
                .forEach(uri -> changes.computeIfAbsent(Uris.module(uri), module -> new TreeMap<>())
                        .put(uri, lab.files().get(uri)));
        anchor = lab.get(lab.anchor().signer().certificateUri());
        changes.forEach((module, files) ->
                Optional.ofNullable(byModule.get(module)).ifPresent(repository -> repository.update(files)));
    }

    private void handle(HttpExchange exchange) throws IOException {
        try (exchange) {
            if (interceptor.handle(exchange)) {
                return;
            }
            String[] path = exchange.getRequestURI().getPath().split("/", 3);
            RrdpRepository repository = path.length == 3 ? repositories.get(path[1]) : null;
            if (repository == null) {
                byte[] certificate = anchor;
                reply(
                        exchange,
                        path.length == 2 && path[1].equals("ta.cer")
                                ? Optional.of(out -> out.write(certificate))
                                : Optional.empty(),
                        false);
                return;
            }
            // The tag is taken first: were it newer than the file, a client would never ask for the newer file.
            String etag = repository.etag();
            boolean notification = path[2].equals("notification.xml");
            if (notification) {
                exchange.getResponseHeaders().set("ETag", etag);
            }
            if (notification && etag.equals(exchange.getRequestHeaders().getFirst("If-None-Match"))) {
                exchange.sendResponseHeaders(304, -1);
            } else {
                reply(
                        exchange,
                        repository.file(path[2]),
                        notification
                                && String.valueOf(exchange.getRequestHeaders().getFirst("Accept-Encoding"))
                                        .contains("gzip"));
            }
        }
    }

    private static void reply(HttpExchange exchange, Optional<RrdpRepository.Body> body, boolean gzip)
            throws IOException {
        if (body.isEmpty()) {
            exchange.sendResponseHeaders(404, -1);
            return;
        }
        if (gzip) {
            exchange.getResponseHeaders().set("Content-Encoding", "gzip");
        }
        exchange.sendResponseHeaders(200, 0);
        try (OutputStream out = gzip
                ? new GZIPOutputStream(exchange.getResponseBody())
                : new BufferedOutputStream(exchange.getResponseBody(), 1 << 16)) {
            body.get().writeTo(out);
        }
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }
}
