package io.dcatalyst.common.model;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;

import io.dcatalyst.common.data.RowBlock;
import io.dcatalyst.common.encoding.Encoding;
import io.dcatalyst.common.io.Decimals;
import io.dcatalyst.common.shard.WeightLayout;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntUnaryOperator;

/**
 * A linear model. Its arrays are never changed, so threads may share it.
 *
 * @param labels none for regression. Of two, a positive score predicts the first; of more, each has
 *     the output of its position
 * @param bias the value of the constant feature whose weights are the last row, or negative if
 *     there is none
 * @param indexBase the index of the first feature, where it is known
 * @param encoding how a table's rows become features, if it was trained on one
 */
public record Model(
    Kind kind,
    double[] labels,
    double bias,
    SparseWeights sparseWeights,
    OptionalInt indexBase,
    Optional<Encoding> encoding) {

  /** What the scores mean. */
  public enum Kind {
    REGRESSION,
    /** A regression whose score is the logarithm of the mean. */
    POISSON,
    /** A classifier that has no probabilities. */
    MARGIN,
    /** Each score is the log-odds of one class against the rest. */
    LOGISTIC,
    /** The probabilities are the softmax of the scores. */
    MULTINOMIAL;

    public boolean classifies() {
      return this != REGRESSION && this != POISSON;
    }
  }

  public Model {
    checkArgument(kind.classifies() == (labels.length > 0), "classifiers need labels");
    WeightLayout layout = sparseWeights.layout();
    checkArgument(
        layout.outputs() == outputs(labels) && layout.intercept() == (bias >= 0),
        "the weights do not fit the labels and the bias");
  }

  public Model(
      Kind kind, double[] labels, double bias, SparseWeights weights, OptionalInt indexBase) {
    this(kind, labels, bias, weights, indexBase, Optional.empty());
  }

  /** From a row of {@link #outputs} weights for each feature, and one for the bias. */
  public Model(
      Kind kind,
      double[] labels,
      int features,
      double bias,
      double[] weights,
      OptionalInt indexBase) {
    this(
        kind,
        labels,
        bias,
        SparseWeights.of(new WeightLayout(features, outputs(labels), bias >= 0), weights),
        indexBase);
  }

  /**
   * The result of training.
   *
   * @param loss the value of {@code --loss}
   * @param multinomial whether more than two classes were fitted jointly; ignored for fewer
   */
  public static Model trained(
      String loss, boolean multinomial, double[] labels, SparseWeights weights, int indexBase) {
    Kind kind;
    if (labels.length == 0) {
      kind = loss.equals("poisson") ? Kind.POISSON : Kind.REGRESSION;
    } else if (loss.equals("logistic")) {
      kind = multinomial && labels.length > 2 ? Kind.MULTINOMIAL : Kind.LOGISTIC;
    } else {
      kind = Kind.MARGIN;
    }
    double bias = weights.layout().intercept() ? 1 : -1;
    return new Model(kind, labels, bias, weights, OptionalInt.of(indexBase));
  }

  /** The same, from a row of weights for each feature. */
  public static Model trained(
      String loss,
      boolean multinomial,
      double[] labels,
      int features,
      boolean intercept,
      double[] weights,
      int indexBase) {
    WeightLayout layout = new WeightLayout(features, outputs(labels), intercept);
    return trained(loss, multinomial, labels, SparseWeights.of(layout, weights), indexBase);
  }

  public int features() {
    return sparseWeights.layout().features();
  }

  /** A copy with a row for every feature and the bias, so for narrow models only. */
  public double[] weights() {
    return sparseWeights.toArray();
  }

  public Model withIndexBase(int base) {
    return new Model(kind, labels, bias, sparseWeights, OptionalInt.of(base), encoding);
  }

  public Model withEncoding(Encoding given) {
    return new Model(kind, labels, bias, sparseWeights, indexBase, Optional.of(given));
  }

  /** Whether labels are positions among a table's own names for the classes. */
  public boolean hasNamedClasses() {
    return labels.length > 0 && !classNames().isEmpty();
  }

  private List<String> classNames() {
    return encoding
        .flatMap(Encoding::target)
        .map(target -> target.levels().names())
        .orElse(List.of());
  }

  /** One of the {@link #labels} as the user knows it. */
  public String labelText(double label) {
    return hasNamedClasses() ? classNames().get((int) label) : Decimals.shortest(label);
  }

  /** 1 for regression and for two classes, else the number of classes. */
  public int outputs() {
    return outputs(labels);
  }

  static int outputs(double[] labels) {
    return labels.length > 2 ? labels.length : 1;
  }

  public boolean hasIntercept() {
    return bias >= 0;
  }

  public boolean hasProbabilities() {
    return kind == Kind.LOGISTIC || kind == Kind.MULTINOMIAL;
  }

  /** The index that a data file gives the first feature: 1 unless known otherwise. */
  public int firstIndex() {
    return indexBase.orElse(1);
  }

  /**
   * Writes a row's {@link #outputs} scores, ignoring features that have no weight. The sum runs in
   * LIBLINEAR's order, so the two agree to the last bit.
   */
  public void score(RowBlock block, int row, double[] scores) {
    score(block.indices(), block.values(), block.starts()[row], block.starts()[row + 1], scores);
  }

  /** The same for the row whose entries lie between two places in these arrays. */
  public void score(int[] indices, double[] values, int from, int to, double[] scores) {
    int outputs = outputs();
    int first = firstIndex();
    int features = features();
    IntUnaryOperator positions = sparseWeights.columns().positions();
    Arrays.fill(scores, 0, outputs, 0);
    for (int k = from; k < to; k++) {
      int feature = indices[k] - first;
      if (feature >= 0 && feature < features) {
        addRow(positions.applyAsInt(feature), values[k], scores, outputs);
      }
    }
    if (hasIntercept()) {
      addRow(sparseWeights.columns().size(), bias, scores, outputs);
    }
  }

  /** A negative position stands for a row that is not stored. */
  private void addRow(int position, double value, double[] scores, int outputs) {
    double[] stored = sparseWeights.values();
    for (int c = 0; c < outputs; c++) {
      scores[c] += (position < 0 ? sparseWeights.rest() : stored[position * outputs + c]) * value;
    }
  }

  /** The predicted label, or value for regression. */
  public double predict(double[] scores) {
    if (kind.classifies()) {
      return labels[predictClass(scores)];
    }
    if (kind == Kind.POISSON) {
      return Math.exp(scores[0]);
    }
    return encoding.isPresent() ? encoding.get().response(scores[0]) : scores[0];
  }

  /** The position in {@link #labels} of the predicted class. */
  public int predictClass(double[] scores) {
    if (labels.length == 2) {
      return scores[0] > 0 ? 0 : 1;
    }
    int best = 0;
    for (int c = 1; c < labels.length; c++) {
      best = scores[c] > scores[best] ? c : best;
    }
    return best;
  }

  /**
   * Writes the logarithm of each label's probability, which stays accurate where the probability
   * itself would round to 0. One-against-rest probabilities are scaled to sum to 1.
   */
  public void logProbabilities(double[] scores, double[] logs) {
    checkState(hasProbabilities(), "only logistic models have probabilities");
    if (labels.length == 2) {
      logs[0] = logSigmoid(scores[0]);
      logs[1] = logSigmoid(-scores[0]);
      return;
    }
    double largest = Double.NEGATIVE_INFINITY;
    for (int c = 0; c < labels.length; c++) {
      logs[c] = kind == Kind.MULTINOMIAL ? scores[c] : logSigmoid(scores[c]);
      largest = Math.max(largest, logs[c]);
    }
    double sum = 0;
    for (int c = 0; c < labels.length; c++) {
      logs[c] -= largest;
      sum += Math.exp(logs[c]);
    }
    double logSum = Math.log(sum);
    for (int c = 0; c < labels.length; c++) {
      logs[c] -= logSum;
    }
  }

  private static double logSigmoid(double score) {
    return Math.min(score, 0) - Math.log1p(Math.exp(-Math.abs(score)));
  }
}
