package io.dcatalyst.engine.regression;

import io.dcatalyst.common.frame.ColumnMessages;
import io.dcatalyst.common.regression.Estimates;
import io.dcatalyst.common.regression.Family;
import io.dcatalyst.common.regression.Study;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Says what would mislead a reader of a study's table. */
record StudyNotes(Study study, ModelFrame frame, Consumer<String> notes) {
  void aliased(Basis basis) {
    int[] aliased = IntStream.range(0, basis.size()).filter(basis::isAliased).toArray();
    if (aliased.length > 0) {
      notes.accept(
          "There is no estimate for "
              + names(aliased)
              + ": in the rows used, such an aliased term is always 0 or repeats earlier terms"
              + (study.formula().isSurvival()
                  ? ", or is constant within each site and stratum."
                  : "."));
    }
  }

  void converged(Estimates estimates, boolean exact) {
    Map<String, Double> statistics = estimates.statistics();
    long weightless = frame.census().rows() - frame.counted();
    if (weightless > 0) {
      notes.accept(
          "Rows with no weight count for nothing, not even degrees of freedom; there are "
              + weightless
              + ".");
    }
    if (statistics.getOrDefault(Estimates.THETA, 0.0) == ThetaSearch.LARGEST) {
      notes.accept(
          "The counts vary no more than Poisson's, so theta has no finite estimate; use --family poisson.");
    }
    if (study.penalized()) {
      notes.accept("A penalty biases the estimates, so there are no standard errors.");
    } else if (study.family().kind() == Family.Kind.POISSON
        && !statistics.containsKey(Estimates.LOG_LIKELIHOOD)) {
      notes.accept("Some responses are not whole numbers, so there is no likelihood.");
    } else if (study.family().estimatesDispersion() && exact) {
      notes.accept("The model fits every row exactly, so standard errors and tests mean nothing.");
    }
  }

  /** {@code runaway} is empty unless separation is the cause. */
  void notConverged(int[] runaway) {
    if (runaway.length == 0) {
      notes.accept("The fit has not converged, so there are no standard errors.");
      return;
    }
    String cause =
        switch (study.family().kind()) {
          case BINOMIAL -> "the outcome of some rows is predicted perfectly";
          case COX -> "some rows have no events, or have theirs before all others";
          default -> "some group of rows has only zeros";
        };
    notes.accept(
        "Separation: there is no finite estimate for "
            + names(runaway)
            + ". The likelihood keeps rising as "
            + (runaway.length == 1 ? "it runs" : "they run")
            + " away, because "
            + cause
            + (study.penalized()
                ? "."
                : ". Merge rare levels, take terms out, or add a penalty with --l2."));
  }

  private String names(int[] columns) {
    List<String> terms = frame.terms();
    return ColumnMessages.list(Arrays.stream(columns).mapToObj(terms::get).toList());
  }
}
