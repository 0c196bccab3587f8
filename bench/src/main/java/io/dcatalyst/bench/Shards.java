package io.dcatalyst.bench;

import io.dcatalyst.common.data.LibsvmReader;
import io.dcatalyst.common.kernel.Workers;
import io.dcatalyst.common.problem.DataTerm;
import io.dcatalyst.common.problem.Loss;
import io.dcatalyst.common.problem.SeparateLosses;
import io.dcatalyst.common.shard.Design;
import io.dcatalyst.common.shard.Shard;
import io.dcatalyst.common.shard.WeightLayout;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;

/** All rows of a data set in one place, for what is measured without a network. */
public final class Shards {
  private Shards() {}

  public static Shard read(Path file) {
    Shard.Builder builder = Shard.builder();
    LibsvmReader.read(file, builder::add);
    return builder.build();
  }

  /** The mean loss, on one thread. Of two classes, the larger label is the positive one. */
  public static DataTerm meanLoss(Shard shard, Loss loss, boolean intercept) {
    double[] labels = IntStream.range(0, shard.rows()).mapToDouble(shard::label).toArray();
    double positive = Arrays.stream(labels).max().orElseThrow();
    double[] ones = new double[labels.length];
    Arrays.fill(ones, 1);
    return new DataTerm(
        new Design(
            shard, 1, new WeightLayout(shard.highestIndex(), 1, intercept), null, Workers.NONE),
        new SeparateLosses(loss, 1),
        Arrays.stream(labels).map(b -> !loss.classifies() ? b : b == positive ? 1 : -1).toArray(),
        ones,
        1.0 / labels.length,
        count -> {});
  }
}
