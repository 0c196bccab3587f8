package io.dcatalyst.bench.jmh;

import io.dcatalyst.common.kernel.Kernels;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * How fast one core can read memory: four streams at once through an array far larger than the
 * cache.
 */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 2, time = 1)
public class BandwidthBenchmark {
  public static final int BYTES = 256 << 20;

  private static final int CHUNK = 1024;

  private final double[] memory = new SplittableRandom(1).doubles(BYTES / Double.BYTES).toArray();
  private final double[] sums = new double[4];

  @Benchmark
  public double read() {
    int quarter = memory.length / 4;
    double total = 0;
    for (int at = 0; at < quarter; at += CHUNK) {
      Kernels.dot4(memory, at, quarter, memory, 0, CHUNK, sums, 0);
      total += sums[0] + sums[1] + sums[2] + sums[3];
    }
    return total;
  }
}
