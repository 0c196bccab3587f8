package io.dcatalyst.engine.testing;

import io.dcatalyst.common.options.Groups;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.StrengthList;
import io.dcatalyst.common.options.TrainingSpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The objective as the manual states it, on one machine, in plain loops and on the user's scale. It
 * shares no numerical code with the product. Weights are laid out as in a model.
 */
public final class ObjectiveFormula {
  public final DenseData data;
  public final int outputs;
  public final int columns;
  public final double l2;

  /** Each feature's standard deviation under {@code --standardize}, else 1. */
  public final double[] deviations;

  private final TrainingSpec spec;
  private final String loss;
  private final boolean multinomial;
  private final double[] classes;
  private final double[] classWeights;
  private final double l1;
  private final double groupLasso;
  private final List<int[]> groups = new ArrayList<>();

  public ObjectiveFormula(TrainingSpec spec, DenseData data) {
    this.spec = spec;
    this.data = data;
    loss = spec.get(Options.LOSS);
    boolean classifies = loss.equals("logistic") || loss.equals("squared-hinge");
    classes =
        classifies ? Arrays.stream(data.labels()).distinct().sorted().toArray() : new double[0];
    outputs = classes.length > 2 ? classes.length : 1;
    multinomial = outputs > 1 && spec.multinomial();
    columns = data.width() + (spec.get(Options.INTERCEPT) ? 1 : 0);
    l1 = spec.find(Options.L1).map(StrengthList::only).orElse(0.0);
    groupLasso = spec.find(Options.GROUP_LASSO).map(v -> v.list().get(0)).orElse(0.0);
    double c = spec.find(Options.C).map(v -> v.list().get(0)).orElse(1.0);
    boolean byC = spec.has(Options.C) || l1 + groupLasso == 0;
    l2 = spec.find(Options.L2).map(StrengthList::only).orElse(byC ? 1 / (c * data.size()) : 0);
    classWeights = Arrays.stream(classes).map(this::classWeight).toArray();
    deviations = IntStream.range(0, data.width()).mapToDouble(this::deviation).toArray();
    for (List<Groups.Range> group : spec.find(Options.GROUPS).map(Groups::list).orElse(List.of())) {
      groups.add(
          group.stream().flatMapToInt(r -> IntStream.range(r.first() - 1, r.last())).toArray());
    }
    BitSet grouped = new BitSet();
    groups.stream().flatMapToInt(Arrays::stream).forEach(grouped::set);
    IntStream.range(0, data.width())
        .filter(i -> !grouped.get(i))
        .forEach(i -> groups.add(new int[] {i}));
  }

  private double classWeight(double label) {
    long count = Arrays.stream(data.labels()).filter(other -> other == label).count();
    double balanced = (double) data.size() / (double) (classes.length * count);
    return spec.find(Options.CLASS_WEIGHT)
        .map(asked -> asked.balanced() ? balanced : asked.byLabel().getOrDefault(label, 1.0))
        .orElse(1.0);
  }

  private double deviation(int i) {
    if (!spec.has(Options.STANDARDIZE)) {
      return 1;
    }
    double first = data.rows()[0][i];
    double[] values = Arrays.stream(data.rows()).mapToDouble(row -> row[i] - first).toArray();
    double mean = Arrays.stream(values).average().orElseThrow();
    double variance =
        Arrays.stream(values).map(v -> (v - mean) * (v - mean)).average().orElseThrow();
    return variance > 0 ? Math.sqrt(variance) : 1;
  }

  public double weight(double label) {
    return classes.length == 0 ? 1 : classWeights[Arrays.binarySearch(classes, label)];
  }

  public double[] scores(double[] w, double[] row) {
    double[] scores = new double[outputs];
    for (int i = 0; i < columns; i++) {
      double value = i < row.length ? row[i] : 1;
      for (int k = 0; value != 0 && k < outputs; k++) {
        scores[k] += value * w[i * outputs + k];
      }
    }
    return scores;
  }

  /** Returns a row's loss, and replaces its scores with the slopes. */
  public double loss(double[] scores, double label) {
    int own = Arrays.binarySearch(classes, label);
    double sum = 0;
    if (multinomial) {
      double top = Arrays.stream(scores).max().orElseThrow();
      double logSum = top + Math.log(Arrays.stream(scores).map(s -> Math.exp(s - top)).sum());
      sum = logSum - scores[own];
      Arrays.setAll(scores, k -> Math.exp(scores[k] - logSum) - (k == own ? 1 : 0));
      return sum;
    }
    for (int k = 0; k < outputs; k++) {
      double sign = own == (outputs == 1 ? 1 : k) ? 1 : -1;
      double margin = sign * scores[k];
      double error = scores[k] - label;
      double clipped = Math.max(-1, Math.min(1, error));
      double[] valueAndSlope =
          switch (loss) {
            case "logistic" ->
                new double[] {Math.log1p(Math.exp(-margin)), -sign / (1 + Math.exp(margin))};
            case "squared-hinge" ->
                new double[] {
                  Math.pow(Math.max(0, 1 - margin), 2), -2 * sign * Math.max(0, 1 - margin)
                };
            case "huber" -> new double[] {clipped * (error - clipped / 2), clipped};
            default -> new double[] {error * error / 2, error};
          };
      sum += valueAndSlope[0];
      scores[k] = valueAndSlope[1];
    }
    return sum;
  }

  /** Returns the mean loss plus the l2 term, and writes its gradient. */
  public double smooth(double[] w, double[] gradient) {
    Arrays.fill(gradient, 0);
    double sum = 0;
    for (int j = 0; j < data.size(); j++) {
      double[] row = data.rows()[j];
      double[] slopes = scores(w, row);
      double share = weight(data.labels()[j]) / data.size();
      sum += share * loss(slopes, data.labels()[j]);
      for (int i = 0; i < columns; i++) {
        double value = share * (i < row.length ? row[i] : 1);
        for (int k = 0; value != 0 && k < outputs; k++) {
          gradient[i * outputs + k] += value * slopes[k];
        }
      }
    }
    for (int at = 0; at < data.width() * outputs; at++) {
      double variance = Math.pow(deviations[at / outputs], 2);
      sum += l2 * variance * w[at] * w[at] / 2;
      gradient[at] += l2 * variance * w[at];
    }
    return sum;
  }

  /** Infinite outside the bounds. */
  public double value(double[] w) {
    double sum = smooth(w, new double[w.length]);
    for (int[] group : groups) {
      sum += groupLasso * Math.sqrt(group.length) * norm(group, w);
    }
    for (int at = 0; at < data.width() * outputs; at++) {
      boolean inside = spec.lowerBound() <= w[at] && w[at] <= spec.upperBound();
      sum += inside ? l1 * deviations[at / outputs] * Math.abs(w[at]) : Double.POSITIVE_INFINITY;
    }
    return sum;
  }

  private double norm(int[] group, double[] w) {
    double squares = 0;
    for (int i : group) {
      for (int k = 0; k < outputs; k++) {
        squares += Math.pow(deviations[i] * w[i * outputs + k], 2);
      }
    }
    return Math.sqrt(squares);
  }

  /** The proximal map, in the metric in which the features are standardized. */
  public void prox(double[] w, double step) {
    double lowest = spec.lowerBound();
    double highest = spec.upperBound();
    for (int at = 0; at < data.width() * outputs; at++) {
      double size = Math.max(0, Math.abs(w[at]) - step * l1 / deviations[at / outputs]);
      w[at] = Math.max(lowest, Math.min(highest, Math.signum(w[at]) * size));
    }
    for (int g = 0; step * groupLasso > 0 && g < groups.size(); g++) {
      int[] group = groups.get(g);
      double kept = Math.max(0, 1 - step * groupLasso * Math.sqrt(group.length) / norm(group, w));
      for (int i : group) {
        for (int k = 0; k < outputs; k++) {
          w[i * outputs + k] *= kept;
        }
      }
    }
  }
}
