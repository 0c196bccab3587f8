package io.dcatalyst.common.regression;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.formula.Expression;
import io.dcatalyst.common.formula.Formula;
import io.dcatalyst.common.formula.Terms;
import io.dcatalyst.common.frame.ColumnChoice;
import io.dcatalyst.common.options.Option;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.Section;
import io.dcatalyst.common.options.TrainingSpec;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The options of a job that has a formula, parsed and checked against each other. */
public record Study(TrainingSpec spec, Formula formula, Family family) {
  private static final Set<Section> SHAPING_THE_MODEL =
      Set.of(Section.MODEL, Section.PENALTY, Section.SELECTION);
  private static final Set<Option<?>> FOR_TRAIN =
      Set.of(
          Options.TARGET,
          Options.MISSING,
          Options.INDEX_BASE,
          Options.ALGORITHM,
          Options.SET,
          Options.INIT);

  /** Whether an option means something with a formula. */
  public static boolean takes(Option<?> option) {
    return SHAPING_THE_MODEL.contains(option.section())
        ? option.equals(Options.L1) || option.equals(Options.L2)
        : !FOR_TRAIN.contains(option);
  }

  /** Refuses a mistake in the formula, and options that do not go with it or that need one. */
  public static void check(TrainingSpec spec) {
    boolean hasFormula = of(spec).isPresent();
    for (Option<?> option : Options.all()) {
      if (spec.has(option) && hasFormula && !takes(option)) {
        throw new InputException(option + " is for train, and cannot go with --formula");
      }
      if (spec.has(option) && !hasFormula && option.section() == Section.REGRESSION) {
        throw new InputException(option + " needs --formula");
      }
    }
  }

  /** Empty for a job of {@code train}. */
  public static Optional<Study> of(TrainingSpec spec) {
    return spec.find(Options.FORMULA)
        .map(text -> new Study(spec, Formula.parse(text), Family.parse(spec.get(Options.FAMILY))));
  }

  public Study {
    Expression response = formula.response();
    boolean cox = family.kind() == Family.Kind.COX;
    if (cox != formula.isSurvival()) {
      throw formula.mistake(
          response,
          cox ? "--family cox needs the response Surv(time, status)" : "Surv() needs --family cox");
    }
    if (response.calls("cbind") && family.kind() != Family.Kind.BINOMIAL) {
      throw formula.mistake(response, "cbind() needs --family binomial");
    }
    Terms terms = formula.terms(List.of());
    if (!cox && !terms.strata().isEmpty()) {
      throw formula.mistake(terms.strata().get(0), "strata() needs --family cox");
    }
    if (Options.STRENGTHS.stream()
        .flatMap(option -> spec.find(option).stream())
        .anyMatch(given -> !given.single())) {
      throw new InputException(
          "regress takes one value for --l1 and one for --l2; train can choose among several");
    }
    if (penalized(spec) && spec.get(Options.ROBUST)) {
      throw new InputException("with --l1 or --l2 there are no standard errors, so no --robust");
    }
    for (Option<?> option : List.of(Options.FEATURES, Options.IGNORE)) {
      if (spec.has(option) && !formula.hasDot()) {
        throw new InputException(
            option.flag() + " chooses what . stands for, but the formula has none");
      }
    }
  }

  /** Whether it gives estimates only. */
  public boolean penalized() {
    return penalized(spec);
  }

  private static boolean penalized(TrainingSpec spec) {
    return Options.STRENGTHS.stream()
        .anyMatch(option -> spec.find(option).filter(given -> given.anyPositive()).isPresent());
  }

  /** Whether the answer depends on how a pooled table's rows are dealt. */
  public boolean dependsOnSites() {
    return formula.usesSite() || (formula.isSurvival() && stratumColumn().isEmpty());
  }

  /** The columns of {@code --row-weight} and {@code --offset}. */
  public List<String> auxiliaryColumns() {
    return Stream.of(Options.ROW_WEIGHT, Options.OFFSET)
        .flatMap(option -> spec.find(option).stream())
        .toList();
  }

  public List<String> names(Option<List<String>> option) {
    return spec.find(option).orElse(List.of());
  }

  /** Those that {@code .} never stands for, besides the response's. */
  public List<String> ignored() {
    return Stream.concat(names(Options.IGNORE).stream(), spec.find(Options.SITE_COLUMN).stream())
        .toList();
  }

  /** The terms' columns are not required here, since the formula's own message says more. */
  public ColumnChoice columns() {
    boolean others = formula.hasDot() && !spec.has(Options.FEATURES);
    // Dates are worked out only in a column that is asked for.
    List<String> asked = new ArrayList<>(formula.columns());
    asked.addAll(others ? names(Options.CATEGORICAL) : List.of());
    return new ColumnChoice(
        Stream.of(
                formula.columns().stream().limit(1).toList(),
                auxiliaryColumns(),
                names(Options.FEATURES))
            .flatMap(List::stream)
            .toList(),
        asked,
        others,
        ignored(),
        Optional.empty());
  }

  /** A column whose rows can be dealt by value without changing the answer, as they are strata. */
  public Optional<String> stratumColumn() {
    return formula.terms(List.of()).strata().stream()
        .flatMap(piece -> piece.column().stream())
        .findFirst()
        .filter(column -> !formula.usesSite());
  }
}
