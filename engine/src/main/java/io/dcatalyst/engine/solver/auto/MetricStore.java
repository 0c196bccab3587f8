package io.dcatalyst.engine.solver.auto;

import io.dcatalyst.common.problem.Problem;
import io.dcatalyst.engine.curvature.Metric;
import io.dcatalyst.engine.host.Memory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Keeps the metric in use as part of the job's state. */
final class MetricStore {
  private final Memory memory;
  private final int centredGroup;
  private Metric metric;

  MetricStore(Problem problem, Memory memory) {
    this.memory = memory;
    centredGroup = Metric.centredGroup(problem);
    metric = load(memory, centredGroup);
  }

  Metric metric() {
    return metric;
  }

  /** The start, moved to where the metric works. That never raises the objective. */
  double[] centred(double[] start) {
    double[] centred = start.clone();
    Metric.centre(centred, centredGroup);
    return centred;
  }

  void replace(double[] diagonal, List<Metric.Block> blocks, List<double[]> means) {
    memory.clear();
    memory.once("diagonal", () -> diagonal);
    memory.onceNumber("blocks", blocks::size);
    for (int b = 0; b < blocks.size(); b++) {
      Metric.Block block = blocks.get(b);
      memory.once(
          "coordinates" + b, () -> Arrays.stream(block.coordinates()).asDoubleStream().toArray());
      memory.once("packed" + b, () -> block.packed());
    }
    for (int k = 0; k < means.size(); k++) {
      double[] mean = means.get(k);
      memory.once("mean" + k, () -> mean);
    }
    metric = new Metric(diagonal, blocks, means, centredGroup);
  }

  private static Metric load(Memory memory, int centredGroup) {
    List<Metric.Block> blocks = new ArrayList<>();
    for (int b = 0; b < memory.onceNumber("blocks", () -> 0); b++) {
      int[] coordinates =
          Arrays.stream(stored(memory, "coordinates" + b)).mapToInt(c -> (int) c).toArray();
      blocks.add(new Metric.Block(coordinates, stored(memory, "packed" + b)));
    }
    List<double[]> means = new ArrayList<>();
    while (memory.find("mean" + means.size()).isPresent()) {
      means.add(stored(memory, "mean" + means.size()));
    }
    return new Metric(stored(memory, "diagonal"), blocks, means, centredGroup);
  }

  private static double[] stored(Memory memory, String name) {
    return memory.once(name, () -> new double[0]);
  }
}
