package io.dcatalyst.launcher.deploy;

import io.dcatalyst.common.data.RowBlock;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.engine.plugin.Plugins;
import io.dcatalyst.engine.table.TableJob;
import java.util.HashSet;
import java.util.Set;

/** Estimates the memory of one agent. It reads the data to do so, and so refuses a bad file. */
public final class MemoryEstimate {
  private static final long GIB = 1L << 30;
  private static final long LEAST_GIB = 2;

  // Generous, since the heap gets 70% of a container and a shard is rearranged once it is in.
  private static final long BYTES_PER_ENTRY = 40;
  private static final long BYTES_PER_ROW_AND_CLASS = 100;
  private static final long BYTES_PER_WEIGHT = 800;
  private static final int MOST_CLASSES = 1000;

  private final Set<Double> labels = new HashSet<>();
  private long rows;
  private long entries;
  private long features;

  private MemoryEstimate() {}

  public static long memoryMib(Workload workload, int agents, TrainingSpec spec) {
    MemoryEstimate largest = new MemoryEstimate();
    if (workload.data() != null) {
      largest.read(workload.data(), spec, false);
      largest.rows /= agents;
      largest.entries /= agents;
    }
    for (NamedData site : workload.sites()) {
      MemoryEstimate own = new MemoryEstimate();
      own.read(site, spec, true);
      largest.labels.addAll(own.labels);
      largest.rows = Math.max(largest.rows, own.rows);
      largest.entries = Math.max(largest.entries, own.entries);
      largest.features = Math.max(largest.features, own.features);
    }
    boolean classifies = !spec.has(Options.FORMULA) && Plugins.loss(spec).classifies();
    long outputs = classifies && largest.labels.size() > 2 ? largest.labels.size() : 1;
    long bytes =
        BYTES_PER_ENTRY * largest.entries
            + outputs
                * (BYTES_PER_ROW_AND_CLASS * largest.rows + BYTES_PER_WEIGHT * largest.features);
    return (LEAST_GIB + bytes / GIB) << 10;
  }

  private void read(NamedData data, TrainingSpec spec, boolean mayBeEmpty) {
    data.open()
        .read(TableJob.columns(spec), this::add, mayBeEmpty)
        .legend()
        .ifPresent(
            legend ->
                features =
                    legend.dictionaries().stream()
                        .mapToLong(texts -> Math.max(1, texts.size()))
                        .sum());
  }

  private void add(RowBlock block) {
    int[] starts = block.starts();
    for (int row = 0; row < block.rows(); row++) {
      if (labels.size() < MOST_CLASSES) {
        labels.add(block.labels()[row]);
      }
      if (starts[row + 1] > starts[row]) {
        features = Math.max(features, block.indices()[starts[row + 1] - 1]);
      }
    }
    rows += block.rows();
    entries += starts[block.rows()];
  }
}
