package io.dcatalyst.engine.solver.workingset;

import io.dcatalyst.common.graph.Topologies;
import io.dcatalyst.common.graph.Topology;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.StrengthList;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.common.shard.Shard;
import io.dcatalyst.engine.testing.DenseData;
import io.dcatalyst.engine.testing.Jobs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** A lasso with few rows and over a thousand dense features, drawn from a seed. */
final class DrawnLasso {
  private final SplittableRandom random;
  private final List<String> traits = new ArrayList<>();
  final DenseData data;
  final TrainingSpec spec;
  final Topology topology;
  final List<Shard> shards;

  DrawnLasso(long seed) {
    random = new SplittableRandom(seed);
    double[][] rows = drawRows(random.nextInt(10, 100), random.nextInt(1100, 2000));
    String loss = pick("squared", "squared", "logistic", "logistic", "squared-hinge", "huber");
    data =
        new DenseData(
            rows, drawLabels(rows, loss.equals("logistic") || loss.equals("squared-hinge")));
    distort(rows);
    spec = drawSettings(loss);
    int agents = random.nextInt(1, 9);
    topology = Topologies.create(pick("ring", "path", "star", "expander"), agents, "metropolis", 0);
    int holders = has("empty shards", 0.2) ? random.nextInt(1, agents + 1) : agents;
    shards = new ArrayList<>(data.deal(pick("shuffled", "by-label"), holders));
    while (shards.size() < agents) {
      shards.add(Shard.builder().build());
    }
    traits.add(rows.length + "x" + data.width() + " on " + agents + " agents");
  }

  private boolean has(String trait, double probability) {
    boolean has = random.nextDouble() < probability;
    if (has) {
      traits.add(trait);
    }
    return has;
  }

  private String pick(String... choices) {
    String choice = choices[random.nextInt(choices.length)];
    traits.add(choice);
    return choice;
  }

  private double[][] drawRows(int count, int features) {
    double likeness = has("neighbours alike", 0.4) ? 0.95 : 0;
    double common = has("a common factor", 0.3) ? 2 : 0;
    boolean copies = has("copied columns", 0.2);
    double[][] rows = new double[count][features];
    for (double[] row : rows) {
      double factor = common * random.nextGaussian();
      double walk = random.nextGaussian();
      for (int f = 0; f < features; f++) {
        walk = likeness * walk + Math.sqrt(1 - likeness * likeness) * random.nextGaussian();
        row[f] = copies && f % 3 == 2 ? row[f / 2] : factor + walk;
      }
    }
    return rows;
  }

  private double[] drawLabels(double[][] rows, boolean classes) {
    double[] scores = new double[rows.length];
    Arrays.setAll(scores, j -> random.nextGaussian() / 2);
    for (int k = random.nextInt(1, 30); k > 0; k--) {
      int feature = random.nextInt(rows[0].length);
      double weight = random.nextDouble(-2, 2);
      Arrays.setAll(scores, j -> scores[j] + weight * rows[j][feature]);
    }
    if (!classes) {
      return scores;
    }
    double[] sorted = Arrays.stream(scores).sorted().toArray();
    double low = sorted[has("three classes", 0.3) ? rows.length / 4 : 0];
    return Arrays.stream(scores)
        .map(score -> score >= sorted[rows.length / 2] ? 1 : score < low ? 2 : -1)
        .toArray();
  }

  private void distort(double[][] rows) {
    boolean scaled = has("four decades", 0.3);
    boolean offset = has("offsets", 0.3);
    for (int f = 0; f < rows[0].length; f++) {
      double scale = scaled ? Math.pow(10, random.nextDouble(-2, 2)) : 1;
      double shift = offset ? Math.pow(10, random.nextDouble(0, 2)) : 0;
      for (double[] row : rows) {
        row[f] = scale * (row[f] + shift);
      }
    }
  }

  private TrainingSpec drawSettings(String loss) {
    StringBuilder text = new StringBuilder("loss=" + loss);
    for (String option : List.of("intercept=true", "standardize=true", "lower-bound=0")) {
      text.append(has(option, option.startsWith("intercept") ? 0.6 : 0.2) ? " " + option : "");
    }
    double l1 = Math.pow(10, random.nextDouble(-3.5, -0.5));
    double l2 = has("elastic net", 0.3) ? l1 * Math.pow(10, random.nextDouble(-2, 2)) : 0;
    traits.add("l1=" + (float) l1 + ", l2=" + (float) l2);
    return Jobs.spec(text.toString())
        .with(Options.L1, StrengthList.of(l1))
        .with(Options.L2, StrengthList.of(l2));
  }

  @Override
  public String toString() {
    return String.join(", ", traits);
  }
}
