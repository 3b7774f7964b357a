package org.rollcall.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.Provider;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.rollcall.rpki.object.RsaKey;

/** Runs the short commands once on a tiny tree, offline, so that the launcher learns which classes to keep in its cache. */
public final class Rehearsal {
    private Rehearsal() {}

    /** @param arguments an empty directory, and one to make for the native library */
    public static void main(String[] arguments) throws IOException {
        String lab = arguments[0];
        String tal = lab + "/lab.tal";
        Io quiet = new Io(
                InputStream.nullInputStream(),
                OutputStream.nullOutputStream(),
                OutputStream.nullOutputStream(),
                Map.of());
        int status = Stream.of(
                        List.of("lab", lab, "--points", "5", "--fault", "files-missing"),
                        List.of("inspect", lab + "/ca0.cer", lab + "/tree/registry0.lab.invalid/repo/ca0/ca0.mft"),
                        List.of("check", lab + "/tree", "--tal", tal, "--vrps", lab + "/vrps.csv"),
                        List.of("replay", lab + "/history", "--tal", tal, "--format", "json"),
                        List.of("timeline", "AS64512", lab + "/history", "--tal", tal))
                .mapToInt(command -> Main.run(quiet, command.toArray(String[]::new)))
                .max()
                .orElseThrow();
        Optional<Provider> provider = RsaKey.fastProvider();
        if (provider.isPresent()) {
            unpackLibrary(provider.get(), Path.of(arguments[1]));
        }
        System.exit(status == Main.FAILED ? status : 0);
    }

    /** The provider would otherwise unpack its 10 MB at each start. */
    private static void unpackLibrary(Provider provider, Path directory) throws IOException {
        String name = System.mapLibraryName("amazonCorrettoCryptoProvider");
        try (InputStream library = requireNonNull(provider.getClass().getResourceAsStream(name))) {
            Files.copy(library, Files.createDirectory(directory).resolve(name));
        }
    }
}
