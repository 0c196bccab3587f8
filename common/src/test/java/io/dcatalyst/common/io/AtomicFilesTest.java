package io.dcatalyst.common.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dcatalyst.common.InputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AtomicFilesTest {
  @TempDir Path folder;

  @Test
  void makesFoldersAndReplacesFiles() {
    Path file = folder.resolve("a/b/file");
    AtomicFiles.writeString(file, "a longer text");
    AtomicFiles.writeString(file, "short");

    assertThat(file).hasContent("short");
    assertThat(file.getParent().toFile().list()).containsExactly("file");
  }

  @Test
  void aFailureInTheLastFileLeavesTheFirstAsItWas() {
    Path first = folder.resolve("first");
    AtomicFiles.writeString(first, "old");
    Map<Path, AtomicFiles.Content> files = new LinkedHashMap<>();
    files.put(first, out -> out.write('x'));
    files.put(
        folder.resolve("second"),
        out -> {
          throw new IOException("No space left on device");
        });

    assertThatThrownBy(() -> AtomicFiles.writeAll(files))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("second", "No space left");
    assertThat(first).hasContent("old");
    assertThat(folder.toFile().list()).containsExactly("first");
  }

  @Test
  void namesWhatIsInTheWay() {
    Path file = folder.resolve("file");
    AtomicFiles.writeString(file, "");

    assertThatThrownBy(() -> AtomicFiles.writeString(file.resolve("below"), ""))
        .hasMessageContaining("file is in the way");
    assertThatThrownBy(() -> AtomicFiles.writeString(folder, "")).hasMessageContaining("a folder");
  }
}
