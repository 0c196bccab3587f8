package io.dcatalyst.launcher.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.dcatalyst.launcher.testing.Cli;
import io.dcatalyst.launcher.testing.LaunchedCommand;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Every process has a heap in which one vector of all the ids would not fit. */
@Tag("slow")
class WideModelTest {
  private static final String AGENTS = "--agents 2 --agent-heap 128m --intercept --out";

  @TempDir Path folder;

  private Cli capped(Object... words) throws Exception {
    try (LaunchedCommand command =
        new LaunchedCommand(folder, "export JDK_JAVA_OPTIONS=-Xmx128m", words)) {
      return command.end().exits(0);
    }
  }

  private static double result(Path out, String field) {
    return ((Number) Cli.json(out.resolve("result.json")).get(field)).doubleValue();
  }

  @Test
  void fiftyMillionIdsAreWrittenScoredAndStartedFrom() throws Exception {
    Path rows = Cli.writeRows(folder.resolve("rows"), 100, 1, 1, 2, 3, 4, 5);
    Path spread =
        Files.writeString(folder.resolve("spread"), Cli.read(rows).replace(":", "0000000:"));
    Path narrow = folder.resolve("narrow");
    Path cold = folder.resolve("cold");
    Path warm = folder.resolve("warm");

    Cli.run("train", rows, "--runtime threads --agents 2 --intercept --out", narrow).exits(0);
    assertThat(capped("train", spread, AGENTS, cold).out()).contains("50,000,000 features");
    assertThat(result(cold, "bytes_sent")).isLessThan(1.1 * result(narrow, "bytes_sent"));
    assertThat(capped("predict", cold, spread, "--out -").out())
        .isEqualTo(Cli.run("predict", narrow, rows, "--out -").exits(0).out());

    capped("train", spread, "--init", cold, AGENTS, warm);
    assertThat(result(warm, "rounds")).isLessThan(result(cold, "rounds") * 2 / 3);
  }
}
