package org.rollcall.cli.command;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.rollcall.cli.Io;
import org.rollcall.cli.config.CaOptions;
import org.rollcall.cli.output.Printer;
import org.rollcall.issuer.ca.Credentials;
import org.rollcall.issuer.ca.ManifestIssuer;
import org.rollcall.rpki.Policy;
import org.rollcall.rpki.object.Manifest;
import org.rollcall.schemas.Failure;
import org.rollcall.schemas.Json;
import org.rollcall.schemas.Text;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options and the work of issuing a manifest, which revoking a checklist needs too. */
final class Issuing {
    @Mixin
    private CaOptions ca;

    @Option(
            names = "--state",
            paramLabel = "FILE",
            description = "The numbers given out so far. Default: KEY-ID.state beside the key.")
    private @Nullable Path state;

    @Option(names = "--at", paramLabel = "TIME", description = "thisUpdate. Default: now.")
    private @Nullable Instant at;

    @Option(names = "--lifetime", paramLabel = "DURATION", description = "Until nextUpdate. Default: 24h.")
    private Duration lifetime = Duration.ofDays(1);

    @Option(names = "--number", paramLabel = "N", description = "The manifestNumber. Default: the next one.")
    private @Nullable BigInteger number;

    @Option(
            names = "--sequential-ee",
            paramLabel = "FILE",
            description = "Under rfc6486: keep one EE key and certificate in this file, and use them again.")
    private @Nullable Path sequentialEe;

    @Option(names = "--policy", paramLabel = "POLICY", description = "rfc9286 (the default), rfc6486 or draft-07.")
    private Policy policy = Policy.RFC9286;

    int issue(Io io, Printer printer, Path directory, List<Path> revoke) throws IOException {
        if (sequentialEe != null && policy == Policy.RFC9286) {
            throw new Failure(
                    "RFC 9286 §5.1 allows one-time-use EE certificates only; --sequential-ee needs --policy rfc6486");
        }
        if (lifetime.toSeconds() < 1) {
            throw new Failure("--lifetime must be above zero");
        }
        Credentials credentials = ca.load(io, policy);
        ManifestIssuer.Issued issued = ManifestIssuer.issue(
                new ManifestIssuer.Request(
                        directory,
                        credentials,
                        requireNonNullElse(
                                state,
                                ca.key()
                                        .resolveSibling(
                                                credentials.certificate().keyId() + ".state")),
                        ca.locations(),
                        at == null ? OptionalLong.empty() : OptionalLong.of(at.getEpochSecond()),
                        lifetime,
                        Optional.ofNullable(number),
                        Optional.ofNullable(sequentialEe),
                        revoke),
                io::warn);
        Manifest manifest = issued.content();
        if (printer.isJson()) {
            printer.json(Json.of(
                    "file",
                    issued.manifest(),
                    "manifestNumber",
                    manifest.number(),
                    "thisUpdate",
                    Text.time(manifest.thisUpdate()),
                    "nextUpdate",
                    Text.time(manifest.nextUpdate()),
                    "files",
                    manifest.files().stream().map(Manifest.FileAndHash::file).toList(),
                    "revoked",
                    issued.revoked()));
        } else {
            printer.line(issued.manifest() + ": number " + manifest.number() + ", "
                    + Text.count(manifest.files().size(), "file") + ", valid until " + Text.time(manifest.nextUpdate())
                    + "; " + Text.count(issued.revoked(), "certificate") + " on the CRL.");
        }
        return 0;
    }
}
