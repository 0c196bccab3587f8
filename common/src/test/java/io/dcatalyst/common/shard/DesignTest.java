package io.dcatalyst.common.shard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import io.dcatalyst.common.data.RowBuffer;
import io.dcatalyst.common.kernel.Cholesky;
import io.dcatalyst.common.kernel.Workers;
import java.lang.management.ManagementFactory;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every form of a shard against the same rows as a plain matrix. */
class DesignTest {
  private final SplittableRandom random = new SplittableRandom(1);

  private DMatrixRMaj draw(int rows, WeightLayout layout, double density, boolean ones) {
    DMatrixRMaj a = new DMatrixRMaj(rows, layout.columns());
    for (int j = 0; j < rows; j++) {
      for (int f = 0; f < layout.columns(); f++) {
        double value = ones ? 1 : random.nextDouble(-1, 1);
        a.set(j, f, f == layout.features() ? 1 : random.nextDouble() < density ? value : 0);
      }
    }
    return a;
  }

  private static Shard shard(DMatrixRMaj a, WeightLayout layout, int base) {
    Shard.Builder builder = Shard.builder();
    RowBuffer buffer = new RowBuffer(builder::add);
    for (int j = 0; j < a.numRows; j++) {
      for (int f = 0; f < layout.features(); f++) {
        if (a.get(j, f) != 0) {
          buffer.addEntry(f + base, a.get(j, f));
        }
      }
      buffer.endRow(0);
    }
    buffer.flush();
    return builder.build();
  }

  @ParameterizedTest
  @CsvSource({
    "301, 37, 1, 1.0, false, true, 1",
    "301, 37, 1, 0.8, false, false, 0",
    "301, 37, 1, 0.2, false, true, 0",
    "301, 37, 1, 0.2, true, false, 1",
    "301, 37, 3, 0.2, false, true, 1",
    "301, 37, 11, 1.0, false, true, 1",
    "150, 450, 1, 0.1, false, true, 1",
    "150, 450, 1, 0.5, false, false, 1"
  })
  void passesAndGramsMatchEjml(
      int rows,
      int features,
      int outputs,
      double density,
      boolean ones,
      boolean intercept,
      int base) {
    WeightLayout layout = new WeightLayout(features, outputs, intercept);
    DMatrixRMaj a = draw(rows, layout, density, ones);
    Design design = new Design(shard(a, layout, base), base, layout, null, Workers.NONE);
    double[] x = random.doubles(layout.dimension(), -1, 1).toArray();
    DMatrixRMaj gram = CommonOps_DDRM.multTransA(a, a, null);
    double[] sum = new double[x.length];

    design.pass(x, (firstRow, count, scores) -> 0, sum);
    double[] packed = Gram.of(design, IntStream.range(0, layout.columns()).toArray(), row -> 2);

    DMatrixRMaj expected =
        CommonOps_DDRM.mult(gram, DMatrixRMaj.wrap(layout.columns(), outputs, x), null);
    assertThat(sum).containsExactly(expected.data, within(1e-9));
    double worst = 0;
    for (int i = 0; i < layout.columns(); i++) {
      for (int j = 0; j <= i; j++) {
        worst = Math.max(worst, Math.abs(packed[Cholesky.rowStart(i) + j] - 2 * gram.get(i, j)));
      }
    }
    assertThat(worst).isLessThan(1e-10);
  }

  @Test
  void threadsChangeNoBit() {
    WeightLayout layout = new WeightLayout(150, 1, true);
    Shard shard = shard(draw(24_000, layout, 0.5, false), layout, 1);
    double[] x = random.doubles(layout.dimension(), -1, 1).toArray();
    int[] columns = IntStream.range(0, layout.columns()).toArray();
    double[] alone = new double[x.length];
    double[] together = new double[x.length];
    try (Workers three = new Workers(3)) {
      Design single = new Design(shard, 1, layout, null, Workers.NONE);
      Design parallel = new Design(shard, 1, layout, null, three);

      single.pass(x, (firstRow, count, scores) -> 0, alone);
      parallel.pass(x, (firstRow, count, scores) -> 0, together);

      assertThat(together).isEqualTo(alone);
      assertThat(Gram.of(parallel, columns, row -> 1))
          .isEqualTo(Gram.of(single, columns, row -> 1));
    }
  }

  @Test
  void aPassAllocatesNothingPerRow() {
    WeightLayout layout = new WeightLayout(20, 1, true);
    int rows = 20_000;
    Design design =
        new Design(shard(draw(rows, layout, 0.3, false), layout, 1), 1, layout, null, Workers.NONE);
    double[] x = new double[layout.dimension()];
    double[] sum = new double[x.length];
    Design.RowFunction identity = (firstRow, count, scores) -> 0;
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    design.pass(x, identity, sum);
    long before = threads.getCurrentThreadAllocatedBytes();

    design.pass(x, identity, sum);

    assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(rows / 4);
  }
}
