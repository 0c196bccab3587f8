package io.dcatalyst.common.data;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.dcatalyst.common.InputException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Pipes text into a JVM whose heap is far smaller than the rows. */
@DisabledOnOs(OS.WINDOWS)
class SmallHeapTest {
  @TempDir Path folder;

  /** What that JVM runs. */
  public static final class Dealer {
    private Dealer() {}

    public static void main(String[] args) {
      try {
        Partition partition = Partition.named(args[0]);
        int agents = Integer.parseInt(args[1]);
        DataSummary summary =
            Partitioner.deal(
                LibsvmReader.source(Path.of("/dev/stdin")),
                partition,
                agents,
                0,
                (agent, block) -> {});
        System.out.println(summary.rows() + " rows");
      } catch (InputException e) {
        System.out.println(e.getMessage());
      }
    }
  }

  private String deal(String partition, int agents, String text, int repeats) throws Exception {
    Path output = folder.resolve("output");
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx40m",
                "-Djava.io.tmpdir=" + folder,
                "-cp",
                System.getProperty("java.class.path"),
                Dealer.class.getName(),
                partition,
                Integer.toString(agents))
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start();
    try {
      feed(process, text.getBytes(UTF_8), repeats);
      assertThat(process.waitFor(2, TimeUnit.MINUTES)).isTrue();
    } finally {
      process.destroyForcibly();
    }
    assertThat(folder.toFile().list()).containsExactly("output");
    return Files.readString(output);
  }

  private static void feed(Process process, byte[] bytes, int repeats) {
    try (OutputStream in = process.getOutputStream()) {
      for (int i = 0; i < repeats; i++) {
        in.write(bytes);
      }
    } catch (IOException stoppedReading) {
      // Its output says why.
    }
  }

  @ParameterizedTest
  @CsvSource({"shuffled, 2048", "contiguous, 3", "by-label, 2048"})
  @Tag("slow")
  void dealsMoreRowsThanTheHeapHolds(String partition, int agents) throws Exception {
    String entries = " 1:1 2:1 3:1 4:1 5:1 6:1 7:1 8:1 9:1\n";

    assertThat(deal(partition, agents, ("1" + entries + "0" + entries).repeat(1000), 400))
        .contains("800000 rows");
  }

  @Test
  void refusesAnEndlessLine() throws Exception {
    assertThat(deal("shuffled", 4, "1 1:1 ".repeat(10_000), Integer.MAX_VALUE))
        .contains("line 1:", "limit of 16 MiB");
  }
}
