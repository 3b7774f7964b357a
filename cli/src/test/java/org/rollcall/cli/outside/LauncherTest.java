package org.rollcall.cli.outside;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.rollcall.testkit.Await.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.rollcall.cli.support.Child;
import org.rollcall.testkit.Output;

/** The two scripts in {@code bin/} with a real Java, around a jar that only tells how it was started. */
@Tag("outside")
class LauncherTest {
    private static final Path BIN = Path.of("src/dist/bin").toAbsolutePath();
    private static final String CACHED = "-XX:SharedArchiveFile=";
    private static final String SERVICE_HEAP = "-Xmx1g";

    /** The cache's script runs a class of this name. */
    private static final String PROBE = """
            package org.rollcall.cli;

            public class Rehearsal {
                public static void main(String[] arguments) {
                    System.err.println(java.lang.management.ManagementFactory.getRuntimeMXBean().getInputArguments());
                    System.out.print(String.join("|", arguments));
                }
            }
            """;

    @TempDir
    static Path installed;

    @TempDir
    Path directory;

    @BeforeAll
    static void install() throws IOException {
        Path classes = installed.resolve("classes");
        tool("javac", "-proc:none", "-d", classes, Files.writeString(installed.resolve("Rehearsal.java"), PROBE));
        tool("jar", "cfe", jar(), "org.rollcall.cli.Rehearsal", "-C", classes, ".");
    }

    @ParameterizedTest
    @CsvSource({
        "run, true",
        "run --once, true",
        "run --source tree, true",
        "--config check run, true",
        "--verbose validate, true",
        "run --source tree --once, false",
        "run --once=true --source=tree, false",
        "--config run check, false",
        "inspect run, false",
        "--help, false"
    })
    void onlyAServiceGetsAServicesHeap(String line, boolean service) {
        Child started = launch("-Xshare:auto", line.split(" "));

        assertThat(started.err().contains(SERVICE_HEAP)).as(started.err()).isEqualTo(service);
    }

    @Test
    void argumentsArriveAsTheyWereTyped() {
        assertThat(launch("-Xshare:auto", "check", "two words", "*", "", "$HOME")
                        .out())
                .isEqualTo("check|two words|*||$HOME");
    }

    @ParameterizedTest
    @CsvSource({"check, G1", "check, Serial", "run, G1", "run, Parallel", "replay, Z"})
    void theUsersCollectorReplacesOurs(String command, String collector) {
        assertThat(launch("-Xshare:auto -XX:+Use" + collector + "GC", command).out())
                .isEqualTo(command);
    }

    @ParameterizedTest
    @CsvSource({"check, -Xmx300", "check, -Xmx4gb", "run, -Xms2g", "inspect, -Dother=1 -Xmn"})
    void aHeapThatJavaRefusesIsBadUsage(String command, String options) {
        Child refused = start(options, command).exits(2);

        assertThat(refused.out()).isEmpty();
        assertThat(refused.err()).startsWith("rollcall: ROLLCALL_JAVA_OPTS: ").hasLineCount(1);
    }

    @Test
    void aHeapThatJavaAcceptsIsPassedOn() {
        assertThat(launch("-Xshare:auto -Xms64m -Xmx2g", "run").err()).contains("-Xms64m, -Xmx2g");
    }

    @Test
    void aCacheThatIsCutShortIsWrittenAgainAndNotUsed() throws IOException {
        assertThat(launch("", "check").err()).doesNotContain(CACHED);
        Path archive = awaitCache();
        for (long length : List.of(Files.size(archive) / 2, 4096L, 0L)) {
            byte[] whole = Files.readAllBytes(archive);
            Files.delete(archive);
            Files.write(archive, Arrays.copyOf(whole, (int) length));

            assertThat(launch("", "check").err()).doesNotContain(CACHED);
            await("a new cache", () -> archive.toFile().length() > length);
            awaitCache();
        }
    }

    @Test
    void anInterruptedBuildLeavesNothing() throws IOException {
        Child build = build("kill -TERM $PPID");
        await("the script's end", () -> !build.isAlive());

        assertThat(cache()).isEmptyDirectory();
    }

    @Test
    void aFailedBuildLeavesOnlyItsLockAndIsNotTriedAgain() throws IOException {
        assertThat(build("echo tried; false").exits(1).out()).contains("tried");
        assertThat(build("echo tried").exits(1).out()).isEmpty();
        assertThat(cache().toFile().list()).containsExactly("a-b.jsa.work");
    }

    /** @param java what the script runs in Java's place */
    private Child build(String java) throws IOException {
        Path archive = Files.createDirectories(cache()).resolve("a-b.jsa");
        return new Child(directory, "cache", BIN.resolve("class-cache"), archive, jar(), "-", "sh", "-c", java);
    }

    private Path awaitCache() {
        await("the cache", () -> {
            List<String> names = List.of(requireNonNullElse(cache().toFile().list(), new String[0]));
            return names.stream().anyMatch(name -> name.endsWith(".sizes"))
                    && names.stream().noneMatch(name -> name.endsWith(".work"));
        });
        return Path.of(launch("", "check").awaitText(CACHED + "([^,]+)"));
    }

    private Child launch(String options, String... arguments) {
        return start(options, arguments).exits(0);
    }

    private Child start(String options, String... arguments) {
        return new Child(
                directory,
                "launcher",
                "env",
                "JAVA_HOME=" + System.getProperty("java.home"),
                "XDG_CACHE_HOME=" + directory,
                "ROLLCALL_JAR=" + jar(),
                "ROLLCALL_JAVA_OPTS=" + options,
                BIN.resolve("rollcall"),
                arguments);
    }

    private Path cache() {
        return directory.resolve("rollcall");
    }

    private static Path jar() {
        return installed.resolve("rollcall.jar");
    }

    private static void tool(String name, Object... arguments) {
        String[] words = Output.words(arguments).toArray(String[]::new);
        assertThat(ToolProvider.findFirst(name).orElseThrow().run(System.out, System.err, words))
                .isZero();
    }
}
