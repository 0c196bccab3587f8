package io.dcatalyst.bench.jmh;

import io.dcatalyst.bench.Shards;
import io.dcatalyst.common.data.LibsvmReader;
import io.dcatalyst.common.data.RowBlock;
import io.dcatalyst.common.data.RowBuffer;
import io.dcatalyst.common.problem.DataTerm;
import io.dcatalyst.common.problem.LogisticLoss;
import io.dcatalyst.common.shard.Shard;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.sparse.csc.mult.MatrixVectorMult_DSCC;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The logistic loss and its gradient on one thread: our fused pass, and two products with EJML. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 2, time = 1)
@SuppressWarnings("NullAway.Init") // JMH calls the set-up.
public class GradientBenchmark {
  private static final int DENSE_ROWS = 20_000;
  private static final int DENSE_WIDTH = 784;
  public static final double DENSE_BYTES = 8.0 * DENSE_ROWS * DENSE_WIDTH;

  @Param({"dense", "mnist", "a9a", "news20"})
  public String data;

  private DataTerm ours;
  private DMatrixRMaj x;
  private DMatrixRMaj scores;
  private DMatrixRMaj gradient;
  private Runnable multiply;
  private Runnable multiplyBack;

  @Setup
  public void setUp() {
    List<RowBlock> blocks = data.equals("dense") ? denseRows() : read();
    Shard.Builder builder = Shard.builder();
    blocks.forEach(builder::add);
    Shard shard = builder.build();
    ours = Shards.meanLoss(shard, new LogisticLoss(), false);
    int width = shard.highestIndex();
    x = DMatrixRMaj.wrap(width, 1, new SplittableRandom(2).doubles(width, -0.1, 0.1).toArray());
    scores = new DMatrixRMaj(shard.rows(), 1);
    gradient = new DMatrixRMaj(width, 1);
    DMatrixSparseCSC transposed = transposed(blocks, shard);
    if (data.equals("dense")) {
      DMatrixRMaj a = DMatrixRMaj.wrap(shard.rows(), width, transposed.nz_values);
      multiply = () -> CommonOps_DDRM.mult(a, x, scores);
      multiplyBack = () -> CommonOps_DDRM.multTransA(a, scores, gradient);
    } else {
      multiply = () -> MatrixVectorMult_DSCC.mult(x.data, 0, transposed, scores.data, 0);
      multiplyBack = () -> MatrixVectorMult_DSCC.mult(transposed, scores.data, 0, gradient.data, 0);
    }
    if (Math.abs(fused() / ejml() - 1) > 1e-10) {
      throw new IllegalStateException("the two losses differ");
    }
  }

  private List<RowBlock> read() {
    List<RowBlock> blocks = new ArrayList<>();
    LibsvmReader.read(Path.of(System.getProperty("bench." + data)), blocks::add);
    return blocks;
  }

  private static List<RowBlock> denseRows() {
    List<RowBlock> blocks = new ArrayList<>();
    RowBuffer buffer = new RowBuffer(blocks::add);
    SplittableRandom random = new SplittableRandom(1);
    for (int row = 0; row < DENSE_ROWS; row++) {
      for (int index = 1; index <= DENSE_WIDTH; index++) {
        buffer.addEntry(index, random.nextDouble(-1, 1));
      }
      buffer.endRow(random.nextBoolean() ? 1 : -1);
    }
    buffer.flush();
    return blocks;
  }

  /** A row of the data is a column here, so that EJML too reads the rows in order. */
  private static DMatrixSparseCSC transposed(List<RowBlock> blocks, Shard shard) {
    int entries = blocks.stream().mapToInt(block -> block.indices().length).sum();
    DMatrixSparseCSC matrix = new DMatrixSparseCSC(shard.highestIndex(), shard.rows(), entries);
    int column = 0;
    for (RowBlock block : blocks) {
      for (int row = 0; row < block.rows(); row++) {
        for (int k = block.starts()[row]; k < block.starts()[row + 1]; k++) {
          matrix.nz_rows[matrix.nz_length] = block.indices()[k] - 1;
          matrix.nz_values[matrix.nz_length++] = block.values()[k];
        }
        matrix.col_idx[++column] = matrix.nz_length;
      }
    }
    return matrix;
  }

  @Benchmark
  public double fused() {
    return ours.evaluate(x.data, gradient.data);
  }

  @Benchmark
  public double ejml() {
    multiply.run();
    double[] targets = ours.targets();
    double loss = 0;
    for (int row = 0; row < targets.length; row++) {
      double margin = targets[row] * scores.data[row];
      double e = Math.exp(-Math.abs(margin));
      // Math.log, since Math.log1p is a slow native call that would flatter us.
      loss += Math.max(0, -margin) + Math.log(1 + e);
      scores.data[row] = -targets[row] * (margin > 0 ? e : 1) / (1 + e) / targets.length;
    }
    multiplyBack.run();
    return loss / targets.length;
  }
}
