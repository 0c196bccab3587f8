package io.dcatalyst.common.data;

import static org.assertj.core.api.Assertions.assertThat;

import io.dcatalyst.common.io.AtomicFiles;
import io.dcatalyst.common.testing.Spellings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PartitionerTest {
  private static final long PLENTY = 1L << 30;

  /** Each row can be told from the others by its entry. */
  private static List<Row> rows(int count, IntToDoubleFunction label) {
    return IntStream.range(0, count).mapToObj(i -> Row.of(label.applyAsDouble(i), i, 1)).toList();
  }

  private static List<List<Row>> deal(
      List<Row> rows, Partition partition, int agents, long seed, long memory) {
    List<List<Row>> shards = Stream.<List<Row>>generate(ArrayList::new).limit(agents).toList();
    ShardSink sink = (agent, block) -> Row.into(shards.get(agent)).accept(block);
    DataSummary summary =
        Partitioner.deal(Row.source(rows, 24), partition, agents, seed, sink, memory);
    assertThat(summary.rows()).isEqualTo(rows.size());
    assertThat(summary.rowsByAgent()).isEqualTo(shards.stream().mapToLong(List::size).toArray());
    return shards;
  }

  private static List<List<Row>> cut(List<Row> rows, int m) {
    int n = rows.size();
    return IntStream.range(0, m).mapToObj(i -> rows.subList(i * n / m, (i + 1) * n / m)).toList();
  }

  /** With no memory every block is a run, and over 128 runs need a second merge. */
  @Property(tries = 40, seed = "1")
  void cutsExactlyInMemoryAndOnDisk(
      @ForAll @IntRange(min = 1, max = 900) int count,
      @ForAll @IntRange(min = 1, max = 40) int agents,
      @ForAll boolean realLabels) {
    Random random = new Random(count);
    List<Row> rows = rows(count, i -> realLabels ? random.nextGaussian() : random.nextInt(3) - 1);
    List<Row> sorted = rows.stream().sorted(Comparator.comparingDouble(Row::label)).toList();

    for (long memory : new long[] {0, 3000, PLENTY}) {
      assertThat(deal(rows, Partition.CONTIGUOUS, agents, 0, memory)).isEqualTo(cut(rows, agents));
      assertThat(deal(rows, Partition.BY_LABEL, agents, 0, memory)).isEqualTo(cut(sorted, agents));
    }
  }

  @Property(tries = 40, seed = "1")
  void shufflesEveryRowToOneAgentEvenly(
      @ForAll @IntRange(min = 1, max = 300) int count,
      @ForAll @IntRange(min = 1, max = 40) int agents,
      @ForAll long seed) {
    List<Row> rows = rows(count, i -> i);
    List<List<Row>> shards = deal(rows, Partition.SHUFFLED, agents, seed, PLENTY);

    assertThat(shards.stream().flatMap(List::stream).sorted(Comparator.comparing(Row::label)))
        .containsExactlyElementsOf(rows);
    assertThat(shards).allMatch(shard -> Math.abs(shard.size() * agents - count) < agents);
    assertThat(deal(rows, Partition.SHUFFLED, agents, seed, PLENTY)).isEqualTo(shards);
  }

  @Test
  void aPeriodicFileStillGivesEachAgentAllLabels() {
    List<Row> rows = rows(8000, i -> i % 4);
    List<List<Row>> shards = deal(rows, Partition.SHUFFLED, 4, 0, PLENTY);

    for (List<Row> shard : shards) {
      assertThat(shard.stream().filter(row -> row.label() == 0).count()).isBetween(420L, 580L);
    }
    assertThat(deal(rows, Partition.SHUFFLED, 4, 1, PLENTY)).isNotEqualTo(shards);
  }

  @Test
  void theFingerprintFollowsTheRowsAndNotTheirSpelling(@TempDir Path folder) {
    Path file = folder.resolve("data");
    String text = "1 1:0.5 4:2\n-1 2:1\n";
    // Stored in results and checkpoints, so no release may change it.
    String expected = "4815392c607ce0d3";

    for (byte[] spelling : Spellings.of("+1 4:2e0 2:0 1:.5\n-1.0 qid:1 2:1\n").values()) {
      AtomicFiles.write(file, spelling);
      assertThat(fingerprint(file, Partition.SHUFFLED)).isEqualTo(expected);
    }
    AtomicFiles.writeString(file, text);
    assertThat(fingerprint(file, Partition.BY_LABEL)).isEqualTo(expected);
    for (String other :
        List.of(
            "-1 2:1\n1 1:0.5 4:2\n",
            "1 1:-0.5 4:-2\n-1 2:1\n",
            "1 1:0.5 4:2\n-1 3:1\n",
            "1 1:0.5 4:2\n-1 0:0 2:1\n",
            "1 1:0.5 4:2\n-1 2:1 5:0\n",
            text + "0\n")) {
      AtomicFiles.writeString(file, other);
      assertThat(fingerprint(file, Partition.SHUFFLED)).as(other).isNotEqualTo(expected);
    }
  }

  private static String fingerprint(Path file, Partition partition) {
    return Partitioner.deal(LibsvmReader.source(file), partition, 2, 0, (agent, block) -> {})
        .fingerprint();
  }
}
