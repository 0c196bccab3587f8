package io.dcatalyst.launcher.run;

import io.dcatalyst.common.data.RowBlock;
import io.dcatalyst.common.data.RowBuffer;
import io.dcatalyst.launcher.data.ProgramData;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;

/** Two overlapping classes, with features that differ in scale and in how often they occur. */
public final class DemoData {
  private static final int ROWS = 20_000;
  private static final int FEATURES = 40;

  private DemoData() {}

  /** The same rows on every machine. */
  public static TrainingData create() {
    return new TrainingData(ProgramData.features("built-in demo data", DemoData::generate));
  }

  private static List<String> generate(Consumer<RowBlock> sink) {
    Random random = new Random(1);
    double[] truth = new double[FEATURES];
    for (int k = 0; k < FEATURES; k++) {
      truth[k] = random.nextGaussian();
    }
    RowBuffer rows = new RowBuffer(sink);
    for (int row = 0; row < ROWS; row++) {
      double score = 0;
      for (int k = 0; k < FEATURES; k++) {
        if (random.nextInt(1 + k / 4) == 0) {
          double value = (random.nextInt(401) - 200) / 128.0;
          rows.addEntry(k + 1, value * (1 << k % 3));
          score += truth[k] * value;
        }
      }
      rows.endRow(random.nextDouble() * (1 + StrictMath.exp(-score)) < 1 ? 1 : -1);
    }
    rows.flush();
    return List.of();
  }
}
