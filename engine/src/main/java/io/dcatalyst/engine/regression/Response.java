package io.dcatalyst.engine.regression;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.encoding.Levels;
import io.dcatalyst.common.formula.Expression;
import io.dcatalyst.common.formula.Formula;
import io.dcatalyst.common.frame.ColumnMessages;
import io.dcatalyst.common.frame.Factor;
import io.dcatalyst.common.regression.Family;
import io.dcatalyst.common.regression.Study;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The left side of a formula at one site, checked against its family's range. Two things are only
 * settled by all sites together: which of two texts is a success, and how a status is coded.
 */
final class Response {
  private static final int COUNTED = 0;

  /** The counts of the statuses 0, 1 and 2 start here. */
  private static final int STATUSES = 1;

  private final Formula formula;
  private final Family family;
  private final SiteColumns columns;
  private final double[] weights;
  private double[] values;
  private double[] trials = {};
  private double[] times = {};
  private Optional<Factor> classes = Optional.empty();

  /** Multiplies the weights by the numbers of trials. */
  Response(Study study, SiteColumns columns, double[] weights) {
    formula = study.formula();
    family = study.family();
    this.columns = columns;
    this.weights = weights;
    Expression response = formula.response();
    if (response.calls("Surv")) {
      times = columns.numbers(response.parts().get(0), weights);
      values = columns.numbers(response.parts().get(1), weights);
      columns.require(
          values, weights, s -> s == 0 || s == 1 || s == 2, statusAdvice("is none of these"));
    } else if (response.calls("cbind")) {
      values = counts(response.parts().get(0));
      trials = counts(response.parts().get(1));
      for (int row = 0; row < values.length; row++) {
        trials[row] += values[row];
        values[row] = trials[row] > 0 ? values[row] / trials[row] : 0;
        weights[row] *= trials[row];
      }
    } else if (family.kind() == Family.Kind.BINOMIAL
        && (response.isFactor() || columns.isCategorical(response))) {
      classes = Optional.of(columns.factor(response, weights));
      values = new double[weights.length];
    } else {
      values = columns.numbers(response, weights);
      checkRange(response.label());
    }
  }

  private double[] counts(Expression piece) {
    double[] counts = columns.numbers(piece, weights);
    columns.require(counts, weights, n -> n >= 0, "the count " + piece.label() + " is negative");
    return counts;
  }

  private void checkRange(String label) {
    String problem = "the response " + label + " is outside the range of --family " + family;
    switch (family.kind()) {
      case GAUSSIAN, COX -> {}
      case GAMMA -> columns.require(values, weights, y -> y > 0, problem + ", which is above 0");
      case POISSON, NEGATIVE_BINOMIAL, TWEEDIE ->
          columns.require(values, weights, y -> y >= 0, problem + ", which is 0 or more");
      case BINOMIAL -> {
        for (int row = 0; row < values.length; row++) {
          double y = values[row];
          double successes = y * weights[row];
          boolean share = y > 0 && y < 1 && Math.abs(successes - Math.rint(successes)) <= 1e-3;
          if (weights[row] > 0 && y != 0 && y != 1 && !share) {
            throw columns.refusal(
                row,
                problem
                    + ", which is 0 or 1; write a comparison such as I("
                    + label
                    + " > 1), or cbind(successes, failures)");
          }
        }
      }
    }
  }

  private String statusAdvice(String problem) {
    String status = formula.response().parts().get(1).label();
    return "a status is coded 0/1, 1/2 or true/false, but "
        + status
        + " "
        + problem
        + "; write a comparison such as Surv(time, "
        + status
        + " == 1)";
  }

  /** The classes of a binomial response that is text. */
  Optional<Factor> classes() {
    return classes;
  }

  /** This site's counts, to be summed for {@link #values}. */
  double[] tally() {
    double[] tally = new double[formula.isSurvival() ? STATUSES + 3 : STATUSES];
    for (int row = 0; row < weights.length; row++) {
      if (weights[row] > 0) {
        tally[COUNTED]++;
        if (formula.isSurvival()) {
          tally[STATUSES + (int) values[row]]++;
        }
      }
    }
    return tally;
  }

  /** The rows of all sites that have a weight. */
  static long counted(double[] totals) {
    return (long) totals[COUNTED];
  }

  static long events(double[] totals) {
    return (long) totals[STATUSES + eventStatus(totals)];
  }

  private static int eventStatus(double[] totals) {
    return totals[STATUSES + 2] > 0 ? 2 : 1;
  }

  /** {@code levels} are those of all sites' {@link #classes}, with the failure first. */
  double[] values(double[] totals, Levels levels) {
    if (formula.isSurvival()) {
      return events(totals, eventStatus(totals));
    }
    if (classes.isEmpty()) {
      return values;
    }
    if (levels.size() != 2) {
      throw formula.mistake(
          formula.response(),
          "--family binomial needs two classes, but the rows used have "
              + ColumnMessages.list(levels.names())
              + (levels.size() > 2 ? "; write a comparison such as I(y == \"yes\")" : ""));
    }
    return IntStream.range(0, values.length)
        .mapToDouble(classes.get().positionsIn(levels))
        .toArray();
  }

  private double[] events(double[] totals, int event) {
    if (event == 2 && totals[STATUSES] > 0) {
      // Only a site that has a 2 can name a line, and its refusal ends the job.
      columns.require(values, weights, s -> s != 2, statusAdvice("is 2 here and 0 elsewhere"));
    }
    if (events(totals) == 0) {
      throw new InputException("no row has an event, so there is no hazard to compare");
    }
    return Arrays.stream(values).map(status -> status == event ? 1 : 0).toArray();
  }

  double[] trials() {
    return trials;
  }

  double[] times() {
    return times;
  }
}
