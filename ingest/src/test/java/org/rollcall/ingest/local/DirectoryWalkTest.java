package org.rollcall.ingest.local;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DirectoryWalkTest {
    @TempDir
    Path directory;

    @Test
    void pointsWithCertificatesCanComeFirstAndNothingIsLeftOut() throws IOException {
        List<String> files = List.of("a/a.mft", "a/below/b.cer", "a/below/b.mft", "m/loose.txt", "z/z.cer", "z/z.mft");
        for (String file : files) {
            Files.createDirectories(directory.resolve(file).getParent());
            Files.createFile(directory.resolve(file));
        }

        assertThat(walk(false)).isEqualTo(files);
        assertThat(walk(true))
                .containsExactly("m/loose.txt", "z/z.cer", "z/z.mft", "a/a.mft", "a/below/b.cer", "a/below/b.mft");
    }

    private List<String> walk(boolean parentsFirst) throws IOException {
        List<String> seen = new ArrayList<>();
        DirectoryWalk.of(directory, new Members.Visitor() {
            @Override
            public void visit(List<String> folders, String name, long modified, Members.Content content) {
                seen.add(String.join("/", folders) + "/" + name);
            }

            @Override
            public boolean wantsParentsFirst() {
                return parentsFirst;
            }
        });
        return seen;
    }
}
