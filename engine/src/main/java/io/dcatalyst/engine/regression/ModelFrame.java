package io.dcatalyst.engine.regression;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.data.RowBuffer;
import io.dcatalyst.common.encoding.Levels;
import io.dcatalyst.common.encoding.Variable;
import io.dcatalyst.common.formula.Expression;
import io.dcatalyst.common.formula.Formula;
import io.dcatalyst.common.formula.FormulaEncoding;
import io.dcatalyst.common.formula.Terms;
import io.dcatalyst.common.frame.DataFrame;
import io.dcatalyst.common.frame.Factor;
import io.dcatalyst.common.io.FileErrors;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.regression.Estimates;
import io.dcatalyst.common.regression.Observations;
import io.dcatalyst.common.regression.Study;
import io.dcatalyst.common.shard.Shard;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.table.Census;
import io.dcatalyst.engine.table.Schema;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What the sites agree on in two exchanges, and this site's rows in those terms.
 *
 * @param intercept never for Cox
 */
public record ModelFrame(
    FormulaEncoding encoding, boolean intercept, Observations rows, Census census) {

  public static ModelFrame agree(
      Study study,
      DataFrame frame,
      Collectives collectives,
      Memory memory,
      Consumer<String> notes) {
    Formula formula = study.formula();
    formula.requireColumns(frame.profile().names(), frame.profile().name());
    Schema schema = Schema.agree(frame, collectives, memory);
    List<String> dot = formula.hasDot() ? dot(study, schema, notes) : List.of();
    Terms written = formula.terms(dot);
    Terms terms = study.spec().find(Options.OFFSET).map(written::withOffset).orElse(written);
    SiteColumns columns = new SiteColumns(study, terms, frame, schema, collectives.id());
    double[] weights = weights(study, columns);
    Response response = new Response(study, columns, weights);
    if (collectives.policy().inForce()) {
      new StudyRules(columns, weights).check(collectives.policy(), formula, terms);
    }

    List<String> names = Formula.namesIn(terms.scored());
    List<Expression> derived =
        terms.variables().stream().filter(v -> v.isFactor() && !columns.isCategorical(v)).toList();
    List<Factor> factors = new ArrayList<>();
    names.stream()
        .filter(columns::isCategorical)
        .forEach(name -> factors.add(columns.factor(name)));
    derived.forEach(piece -> factors.add(columns.factor(piece, weights)));
    response.classes().ifPresent(factors::add);
    Census census =
        Census.take(schema, columns.used(), factors, response.tally(), collectives, memory);
    census.notes().forEach(notes);

    References references = new References(study.spec().find(Options.REFERENCE).orElse(Map.of()));
    Iterator<Levels> levels = census.levels().iterator();
    List<Variable> inputs = new ArrayList<>();
    for (String name : names) {
      inputs.add(
          columns.isCategorical(name)
              ? Variable.categorical(name, references.apply(levels.next(), name))
              : columns.measurement(name));
    }
    Map<String, Levels> derivedLevels = new LinkedHashMap<>();
    derived.forEach(
        piece -> derivedLevels.put(piece.label(), ordered(piece, levels.next(), references)));
    Levels classes =
        levels.hasNext() ? ordered(formula.response(), levels.next(), references) : Levels.NONE;
    references.requireAllApplied();

    double[] values = response.values(census.totals(), classes);
    if (classes.size() == 2) {
      notes.accept(
          "The model is for the odds of "
              + formula.response().label()
              + " being "
              + FileErrors.quote(classes.names().get(1))
              + ".");
    }
    FormulaEncoding encoding =
        new FormulaEncoding(
            new FormulaEncoding.Outline(
                formula,
                dot,
                study.spec().find(Options.OFFSET),
                study.family().link(),
                target(study, columns)),
            inputs,
            derivedLevels);
    boolean intercept = terms.intercept() && !formula.isSurvival();
    if (!intercept && encoding.features().isEmpty()) {
      throw new InputException("--formula has no term to estimate");
    }
    collectives
        .policy()
        .requireTerms(
            encoding.features().size() + (intercept ? 1 : 0),
            Arrays.stream(weights).filter(weight -> weight > 0).count());
    double[] offsets = new double[columns.rows()];
    Shard shard = encode(encoding, terms, columns, values, weights, offsets);
    int[] strata = formula.isSurvival() ? strata(terms, columns, weights) : new int[0];
    return new ModelFrame(
        encoding,
        intercept,
        new Observations(
            shard, values, weights, offsets, response.trials(), response.times(), strata),
        census);
  }

  private static List<String> dot(Study study, Schema schema, Consumer<String> notes) {
    Set<String> taken =
        Stream.of(
                study.auxiliaryColumns(),
                study.ignored(),
                Formula.namesIn(List.of(study.formula().response())))
            .flatMap(List::stream)
            .filter(name -> !name.equals(Formula.SITE))
            .map(schema::spelling)
            .collect(Collectors.toSet());
    if (study.spec().has(Options.FEATURES)) {
      return study.names(Options.FEATURES).stream()
          .map(schema::require)
          .filter(name -> !taken.contains(name))
          .toList();
    }
    Set<String> categorical =
        study.names(Options.CATEGORICAL).stream().map(schema::spelling).collect(Collectors.toSet());
    return schema.others(taken, categorical, notes);
  }

  private static double[] weights(Study study, SiteColumns columns) {
    double[] ones = new double[columns.rows()];
    Arrays.fill(ones, 1);
    return study.spec().find(Options.ROW_WEIGHT).map(columns::weights).orElse(ones);
  }

  private static Levels ordered(Expression piece, Levels levels, References references) {
    return references.apply(levels, piece.label(), piece.column().orElse(piece.label()));
  }

  private static Optional<Variable> target(Study study, SiteColumns columns) {
    Expression response = study.formula().response();
    return response
        .column()
        .filter(name -> !response.isFactor() && !columns.isCategorical(name))
        .map(columns::measurement);
  }

  /** Also writes the offsets. A row with no weight may have values that are not finite. */
  private static Shard encode(
      FormulaEncoding encoding,
      Terms terms,
      SiteColumns columns,
      double[] response,
      double[] weights,
      double[] offsets) {
    Shard.Builder shard = Shard.builder();
    RowBuffer buffer = new RowBuffer(shard::add);
    IntFunction<double[]> reader = columns.reader(encoding.inputs());
    for (int row = 0; row < columns.rows(); row++) {
      if (weights[row] > 0) {
        offsets[row] = encoding.encode(reader.apply(row), buffer::addEntry);
      }
      if (Double.isNaN(offsets[row])) {
        terms.scored().forEach(piece -> columns.codes(piece, weights));
        throw columns.refusal(row, "the offsets add up to more than a number can hold");
      }
      buffer.endRow(response[row]);
    }
    buffer.flush();
    return shard.build();
  }

  private static int[] strata(Terms terms, SiteColumns columns, double[] weights) {
    int[] strata = new int[columns.rows()];
    for (Expression piece : terms.strata()) {
      double[] codes = columns.codes(piece, weights);
      Map<List<Number>, Integer> numbers = new HashMap<>();
      Arrays.setAll(
          strata,
          row -> numbers.computeIfAbsent(List.of(strata[row], codes[row]), key -> numbers.size()));
    }
    return strata;
  }

  /** As R names them, with the intercept first. */
  public List<String> terms() {
    return Stream.concat(
            intercept ? Stream.of(Estimates.INTERCEPT) : Stream.empty(),
            encoding.features().stream())
        .toList();
  }

  /** The rows of all sites that have a weight. */
  long counted() {
    return Response.counted(census.totals());
  }
}
