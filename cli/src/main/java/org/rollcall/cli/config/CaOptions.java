package org.rollcall.cli.config;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.rollcall.cli.Io;
import org.rollcall.issuer.Refusal;
import org.rollcall.issuer.ca.Credentials;
import org.rollcall.rpki.Policy;
import picocli.CommandLine.Option;

/** A CA's certificate and key. */
public final class CaOptions {
    @Option(
            names = "--ca-cert",
            paramLabel = "FILE",
            description = "The CA certificate, in PEM or DER. Default: the one in the key's file.")
    private @Nullable Path certificate;

    @Option(
            names = "--ca-key",
            paramLabel = "FILE",
            required = true,
            description = "Its private key: PEM, DER or PKCS#12, encrypted or not.")
    private Path key;

    @Option(
            names = "--password-file",
            paramLabel = "FILE",
            description = "Holds the key's password. Default: ROLLCALL_KEY_PASSWORD, or a prompt.")
    private @Nullable Path passwordFile;

    @Option(
            names = "--ca-uri",
            paramLabel = "URI",
            description = "Where the CA certificate is published. Default: what its earlier objects say.")
    private @Nullable String certificateUri;

    @Option(
            names = "--crl",
            paramLabel = "NAME",
            description = "The CRL's file name. Default: what its earlier objects say.")
    private @Nullable String crl;

    private char @Nullable [] password;

    public Path key() {
        return key;
    }

    public Credentials.Locations locations() {
        return new Credentials.Locations(Optional.ofNullable(certificateUri), Optional.ofNullable(crl));
    }

    public Credentials load(Io io, Policy policy) throws IOException {
        return Credentials.load(requireNonNullElse(certificate, key), key, () -> password(io), policy);
    }

    private char[] password(Io io) {
        if (password == null) {
            String given = passwordFile != null
                    ? Typed.text(passwordFile).lines().findFirst().orElse("")
                    : io.environment().get("ROLLCALL_KEY_PASSWORD");
            password = given != null
                    ? given.toCharArray()
                    : io.isTerminal("out") && System.console() != null
                            ? System.console().readPassword("Password for %s: ", key)
                            : null;
        }
        if (password == null) {
            throw new Refusal("it is encrypted; give --password-file, or set ROLLCALL_KEY_PASSWORD");
        }
        return password;
    }
}
