package org.rollcall.cli.forensics;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rollcall.alerts.Ledger;
import org.rollcall.alerts.WatchList;
import org.rollcall.alerts.routes.RouteTable;
import org.rollcall.history.replay.LocalJudge;
import org.rollcall.ingest.Blob;
import org.rollcall.ingest.Fetch;
import org.rollcall.ingest.Names;
import org.rollcall.ingest.local.Stamp;
import org.rollcall.issuer.TypedResources;
import org.rollcall.issuer.ca.Credentials;
import org.rollcall.issuer.ca.KeyFiles;
import org.rollcall.rpki.Hash;
import org.rollcall.rpki.KeyId;
import org.rollcall.rpki.Tal;
import org.rollcall.rpki.judge.Moment;
import org.rollcall.rpki.judge.Settings;
import org.rollcall.rpki.object.ResourceCertificate;
import org.rollcall.rpki.state.Authority;
import org.rollcall.rpki.state.Content;
import org.rollcall.rpki.state.Summary;
import org.rollcall.schemas.Failure;
import org.rollcall.schemas.Text;
import org.rollcall.schemas.avro.AlertEvent;
import org.rollcall.schemas.avro.CaStatus;
import org.rollcall.schemas.avro.FetchKind;
import org.rollcall.schemas.avro.FindingsRecord;
import org.rollcall.schemas.avro.Impact;
import org.rollcall.schemas.avro.OpenAlert;
import org.rollcall.schemas.avro.RouteImpact;
import org.rollcall.schemas.avro.Standing;
import org.rollcall.schemas.view.AlertCode;
import org.rollcall.schemas.view.Alerts;
import org.rollcall.schemas.view.Ca;
import org.rollcall.schemas.view.CaTree;
import org.rollcall.schemas.view.Scope;
import org.rollcall.schemas.view.StatusView;
import org.rollcall.schemas.view.Vrp;

/** Judges one CA's directory before it is published, taking the CA's certificate on trust. */
public final class Gate {
    private static final String ANCHOR = "ca-cert";

    private final Ledger ledger;
    private final LocalJudge judge;
    private final Authority authority;
    private Set<Vrp> before = Set.of();

    public Gate(Path certificateFile, Settings settings, Supplier<RouteTable> routes, Consumer<String> warn)
            throws IOException {
        byte[] der = KeyFiles.certificate(certificateFile, () -> new char[0]);
        ResourceCertificate certificate = Credentials.certificate(certificateFile, der, settings.policy());
        if (certificate.resources().inheritsAny()) {
            warn.accept(certificateFile + " inherits resources, so an overclaim of those cannot be seen here");
        }
        String locator = Authority.caId(Tal.POINT_PREFIX + ANCHOR, KeyId.NONE);
        authority = new Authority(
                (Content.Subject) Summary.of("", "ca.cer", der, Hash.NONE).content(),
                certificate.resources().resolve(TypedResources.parse("0.0.0.0/0, ::/0, AS0-AS4294967295")),
                certificateFile.getFileName().toString(),
                certificate.notBefore(),
                certificate.notAfter(),
                ANCHOR,
                locator,
                Moment.LOCAL,
                List.of());
        ledger = new Ledger(new StatusView(), WatchList.NONE, Scope.ALL, routes);
        judge = new LocalJudge(settings, ledger, step -> {});
        judge.engine().trust(authority);
        CaStatus top = Ca.blank(locator, Standing.CURRENT);
        top.setTrustAnchor(ANCHOR);
        top.setRepository(Moment.LOCAL);
        ledger.accept(new FindingsRecord(top));
    }

    public LocalJudge judge() {
        return judge;
    }

    /** What is published now is judged at its own manifest's time: it may have gone stale since. */
    public void previous(Path directory, long now) throws IOException {
        Path manifest = directory.resolve(authority.manifestName());
        if (!Files.isRegularFile(manifest)) {
            throw new Failure(directory + ": holds no " + authority.manifestName()
                    + ", so it is not this CA's directory; leave --previous out for a first publication");
        }
        long issued = Stamp.thisUpdate(Blob.read(manifest, -1));
        feed(directory, Math.min(now, issued));
        before = vrps();
    }

    /** Returns how many files it holds. */
    public long feed(Path directory, long time) throws IOException {
        Fetch fetch = new Fetch(Moment.LOCAL, time, judge::append);
        try (Stream<Path> listing = Files.list(directory)) {
            for (Path file : listing.filter(Files::isRegularFile).sorted().toList()) {
                Blob content = Blob.read(file, Files.size(file));
                Names.fileUri(authority.point() + file.getFileName()).ifPresent(uri -> fetch.change(uri, content));
            }
        }
        judge.end(fetch.end(FetchKind.COMPLETE, time, List.of(), ""));
        return fetch.objects();
    }

    /** What a relying party with no cache would get. */
    private Set<Vrp> vrps() {
        CaTree tree = ledger.view().tree();
        Ca ca = requireNonNull(tree.get(authority.caId()));
        return ca.hasUsableCopy() && ca.standing() != Standing.CACHED
                ? tree.payloads(ca).stream().collect(Collectors.toCollection(TreeSet::new))
                : Set.of();
    }

    /** The alerts that publishing would raise, then a notice of the VRPs that would vanish. The children's files are not here. */
    public List<AlertEvent> outcome(long time) {
        StatusView view = ledger.view();
        if (time < authority.notBefore() || time > authority.notAfter()) {
            throw new Failure(authority.certificate() + ": not valid at " + Text.time(time));
        }
        view.alerts().values().removeIf(alert -> alert.getEvent().getCode().equals(AlertCode.ROUTE_INVALID.text()));
        view.alerts()
                .values()
                .removeIf(alert -> !authority.point().equals(alert.getEvent().getPublicationPoint())
                        && !alert.getEvent().getCode().equals(AlertCode.AUTHORITY_REMOVED.text()));
        view.tree().all().stream()
                .filter(ca -> !ca.isLocator() && !ca.point().equals(authority.point()))
                .map(Ca::id)
                .toList()
                .forEach(view.tree()::remove);
        List<AlertEvent> events = new ArrayList<>(view.openEvents());
        events.sort(Alerts.WORST_FIRST);
        Set<Vrp> after = vrps();
        List<String> lost = before.stream()
                .filter(vrp -> !after.contains(vrp))
                .map(Vrp::toString)
                .toList();
        if (!lost.isEmpty()) {
            Impact impact = Impact.newBuilder()
                    .setVrps(lost.size())
                    .setCas(1)
                    .setSample(lost)
                    .build();
            events.add(
                    0,
                    raise(
                            AlertCode.PAYLOAD_LOST,
                            Alerts.INFO,
                            Text.count(lost.size(), "VRP") + " would vanish",
                            lost,
                            impact,
                            time));
        }
        BitSet turned = invalidUnder(after);
        turned.andNot(invalidUnder(before));
        List<String> routes = turned.stream().mapToObj(ledger.routes()::name).toList();
        if (!routes.isEmpty()) {
            RouteImpact counts = new RouteImpact(
                    (long) routes.size(), 0L, routes.stream().limit(5).toList());
            Impact impact =
                    Impact.newBuilder().setVrps(0).setCas(1).setRoutes(counts).build();
            events.add(
                    0,
                    raise(
                            AlertCode.ROUTE_INVALID,
                            Alerts.CRITICAL,
                            Text.count(routes.size(), "route") + " would be invalid",
                            routes,
                            impact,
                            time));
        }
        return events;
    }

    /** RFC 6811 §2, under this CA's VRPs alone. */
    private BitSet invalidUnder(Set<Vrp> vrps) {
        RouteTable table = ledger.routes();
        BitSet covered = new BitSet();
        BitSet matched = new BitSet();
        vrps.forEach(vrp ->
                table.within(vrp.prefix(), route -> (table.matches(route, vrp) ? matched : covered).set(route)));
        covered.andNot(matched);
        return covered;
    }

    private AlertEvent raise(
            AlertCode code, String severity, String what, List<String> items, Impact impact, long time) {
        AlertEvent event = AlertEvent.newBuilder()
                .setId(Text.idOf(authority.caId(), items))
                .setState(Alerts.OPEN)
                .setCode(code.text())
                .setSeverity(severity)
                .setTime(Text.time(time))
                .setSince(Text.time(time))
                .setPublicationPoint(authority.point())
                .setCaKeyId(authority.key().hex())
                .setMessage(what + ": " + String.join(", ", items) + ".")
                .setImpact(impact)
                .build();
        ledger.view().alerts().put(event.getId(), new OpenAlert("", "", event, items));
        return event;
    }
}
