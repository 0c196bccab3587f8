package io.dcatalyst.engine.policy;

import io.dcatalyst.common.kernel.Workers;
import io.dcatalyst.common.shard.Design;
import io.dcatalyst.common.shard.RowEntries;
import io.dcatalyst.common.shard.Shard;
import io.dcatalyst.common.shard.WeightLayout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;

/**
 * Holds the rows that a job would use to a policy, with no word to another site. A row without
 * weight hides nobody, and does not count.
 */
public final class RowRules {
  private final Policy policy;
  private final double[] weights;
  private final long counted;
  private double terms;

  /** A variable's value in each row: any code for a level, and NaN where there is none. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Values(String name, boolean categorical, double[] byRow) {
    public Values asLevels() {
      return new Values(name, true, byRow);
    }

    private long distinct(int most) {
      return Arrays.stream(byRow).map(value -> value + 0.0).distinct().limit(most).count();
    }
  }

  /** Checks the number of rows, and of those in each fold unless {@code folds} is 0. */
  public RowRules(Policy policy, double[] weights, long folds) {
    this.policy = policy;
    this.weights = weights;
    counted = Arrays.stream(weights).filter(weight -> weight > 0).count();
    policy.requireRows(counted);
    if (folds > 0) {
      policy.requireFold(counted / folds);
    }
    if (counted > 0) {
      policy.requireCell(counted, "the job");
    }
    variable(new Values("the row weight", false, weights));
  }

  /** One that is no term, such as the response. */
  public void variable(Values values) {
    cross(List.of(values));
  }

  /** A product of variables, which counts as the terms that this site's own levels make. */
  public void term(List<Values> product) {
    terms += cross(product);
  }

  /** After the last {@link #term}. Other sites' levels can only add terms. */
  public void requireTerms(boolean intercept) {
    policy.requireTerms(terms + (intercept ? 1 : 0), counted);
  }

  /**
   * Checks every combination of the variables' levels, reference levels included, since totals give
   * those by subtraction. A number with two values is as good as a level.
   *
   * @return the least number of terms in their product
   */
  public double cross(List<Values> product) {
    String name = String.join(" by ", product.stream().map(Values::name).toList());
    int[] cells = new int[weights.length];
    double[] numbers = new double[weights.length];
    Arrays.fill(numbers, 1);
    double columns = 1;
    for (Values values : product) {
      if (values.categorical() || (product.size() > 1 && values.distinct(3) <= 2)) {
        Map<List<Number>, Integer> finer = new HashMap<>();
        Arrays.setAll(
            cells,
            row ->
                finer.computeIfAbsent(
                    List.of(cells[row], values.byRow()[row] + 0.0), key -> finer.size()));
        long levels =
            Arrays.stream(values.byRow()).filter(code -> !Double.isNaN(code)).distinct().count();
        columns *= values.categorical() ? (double) Math.max(0, levels - 1) : 1;
      } else {
        Arrays.setAll(numbers, row -> numbers[row] * values.byRow()[row]);
      }
    }
    requireCells(name, cells, numbers);
    return columns;
  }

  /** Each cell must be large, and so must the part of it whose number is not the usual one. */
  private void requireCells(String name, int[] cells, double[] numbers) {
    long[] sizes = new long[Arrays.stream(cells).max().orElse(-1) + 1];
    List<Majority> usual = majorities(sizes.length);
    int[] rows = IntStream.range(0, cells.length).filter(row -> weights[row] > 0).toArray();
    for (int row : rows) {
      sizes[cells[row]]++;
      usual.get(cells[row]).vote(numbers[row]);
    }
    for (int row : rows) {
      usual.get(cells[row]).count(numbers[row]);
    }
    for (int cell = 0; cell < sizes.length; cell++) {
      // Also a cell whose rows have no weight, since its level's name would leave.
      policy.requireCell(sizes[cell], name);
      requireExceptions(usual.get(cell), sizes[cell], name);
    }
  }

  private void requireExceptions(Majority usual, long rows, String name) {
    if (usual.exceptions(rows) > 0) {
      policy.requireCell(usual.exceptions(rows), name);
    }
  }

  private static List<Majority> majorities(int count) {
    List<Majority> list = new ArrayList<>();
    while (list.size() < count) {
      list.add(new Majority());
    }
    return list;
  }

  /** All checks on rows of numbered features. */
  public static void check(
      Policy policy, Shard shard, boolean classes, long folds, boolean intercept, Workers workers) {
    double[] weights =
        IntStream.range(0, shard.rows()).mapToDouble(shard.attributes()::weight).toArray();
    RowRules rules = new RowRules(policy, weights, folds);
    rules.variable(
        new Values(
            "the label",
            classes,
            IntStream.range(0, shard.rows()).mapToDouble(shard::label).toArray()));
    int features = shard.ids().size();
    Design design =
        new Design(shard, shard.ids(), new WeightLayout(features, 1, false), null, workers);
    List<Majority> usual = majorities(features);
    scan(design, usual, Majority::vote);
    scan(design, usual, Majority::count);
    // Its index would tell the others that this site has the feature.
    usual.forEach(feature -> rules.requireExceptions(feature, shard.rows(), "a feature"));
    rules.terms = features;
    rules.requireTerms(intercept);
  }

  private static void scan(Design design, List<Majority> usual, ObjDoubleConsumer<Majority> pass) {
    RowEntries entries = new RowEntries();
    for (int row = 0; row < design.rows(); row++) {
      design.read(row, entries);
      for (int e = 0; e < entries.count; e++) {
        pass.accept(usual.get(entries.features[e]), entries.values[e]);
      }
    }
  }
}
