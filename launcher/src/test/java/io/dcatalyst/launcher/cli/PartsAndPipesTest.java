package io.dcatalyst.launcher.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.dcatalyst.common.io.AtomicFiles;
import io.dcatalyst.common.io.ShellWords;
import io.dcatalyst.launcher.testing.Cli;
import io.dcatalyst.launcher.testing.LaunchedCommand;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A folder of parts and standard input give what the same rows in one file give. */
class PartsAndPipesTest {
  @TempDir Path folder;
  private Path rows;
  private Path model;
  private Path out;

  @BeforeEach
  void trainOnTheFile() {
    rows = Cli.writeRows(folder.resolve("rows"), 30, 1, 1, 2);
    out = folder.resolve("out");
    model = folder.resolve("whole/model.txt");
    Cli.run("train", rows, "--runtime threads --out", model.getParent()).exits(0);
  }

  private Cli piped(Object... words) throws Exception {
    String input = "exec <" + ShellWords.join(List.of(rows.toString()));
    try (LaunchedCommand command = new LaunchedCommand(folder, input, words)) {
      return command.end().exits(0);
    }
  }

  @Test
  void aFolderOfParts() {
    Path parts = folder.resolve("parts");
    List<String> lines = Cli.read(rows).lines().toList();
    AtomicFiles.writeString(parts.resolve("_SUCCESS"), "");
    AtomicFiles.writeString(parts.resolve("part-00000"), "");
    AtomicFiles.writeString(parts.resolve("part-00001"), String.join("\n", lines.subList(0, 7)));
    AtomicFiles.writeString(parts.resolve("part-00002"), String.join("\n", lines.subList(7, 30)));

    Cli trained = Cli.run("train", parts, "--runtime threads --test", parts, "--out", out).exits(0);
    assertThat(trained.out()).contains("accuracy");
    assertThat(out.resolve("model.txt")).hasSameBinaryContentAs(model);
    assertThat(Cli.run("predict", model, parts, "--out -").exits(0).out())
        .isEqualTo(Cli.run("predict", model, rows, "--out -").exits(0).out());
  }

  @Test
  @Tag("slow")
  void standardInput() throws Exception {
    piped("train - --runtime threads --out", out);
    assertThat(out.resolve("model.txt")).hasSameBinaryContentAs(model);
    assertThat(piped("train - --test - --runtime threads --out", out).out()).contains("accuracy");

    // Without its description, a model does not know its index base, and would look ahead.
    Files.delete(model.resolveSibling("model.json"));
    assertThat(piped("predict", model, "- --out -").out())
        .isEqualTo(Cli.run("predict", model, rows, "--out -").exits(0).out());

    piped("deploy compose - --out", folder.resolve("project"));
    assertThat(folder.resolve("project/data/_")).hasSameBinaryContentAs(rows);
  }
}
