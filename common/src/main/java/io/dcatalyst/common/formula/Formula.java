package io.dcatalyst.common.formula;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.frame.ColumnMessages;
import io.dcatalyst.common.io.FileErrors;
import io.dcatalyst.common.table.ColumnNames;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A parsed formula, free of every mistake that shows without the data. */
public final class Formula {
  /** The column that no table needs to have: the agent's id, as a factor. */
  public static final String SITE = ".site";

  /** Of a model matrix, the intercept included. Each round carries half its square in numbers. */
  public static final int MOST_COLUMNS = 2000;

  private static final int LONGEST = 100_000;

  private final FormulaText source;
  private final Expression response;
  private final Expression predictors;

  private Formula(FormulaText source) {
    this.source = source;
    FormulaParser parser = new FormulaParser(source);
    response = parser.response();
    predictors = parser.predictors();
  }

  public static Formula parse(String text) {
    if (text.length() > LONGEST) {
      throw new InputException("--formula is longer than the limit of " + LONGEST + " characters");
    }
    Formula formula = new Formula(new FormulaText(text));
    Functions.checkResponse(formula);
    formula.terms(List.of());
    return formula;
  }

  public String text() {
    return source.text();
  }

  public Expression response() {
    return response;
  }

  Expression predictors() {
    return predictors;
  }

  public boolean hasDot() {
    return predictors.walk().anyMatch(Expression.Dot.class::isInstance);
  }

  public boolean isSurvival() {
    return response.calls("Surv");
  }

  public boolean usesSite() {
    return names(response, predictors).anyMatch(name -> name.name().equals(SITE));
  }

  /** The columns that it names, in order. */
  public List<String> columns() {
    return namesIn(List.of(response, predictors)).stream()
        .filter(name -> !name.equals(SITE))
        .toList();
  }

  /** The names in some pieces of a formula, in order and with {@link #SITE}. */
  public static List<String> namesIn(Collection<Expression> pieces) {
    return names(pieces.toArray(Expression[]::new)).map(Expression.Name::name).distinct().toList();
  }

  private static Stream<Expression.Name> names(Expression... pieces) {
    return Stream.of(pieces)
        .flatMap(Expression::walk)
        .filter(Expression.Name.class::isInstance)
        .map(Expression.Name.class::cast);
  }

  /** Refuses a name that is not among the columns of {@code owner}, and offers the nearest. */
  public void requireColumns(List<String> columns, String owner) {
    Set<String> keys = columns.stream().map(ColumnNames::key).collect(Collectors.toSet());
    for (Expression.Name name : names(response, predictors).toList()) {
      if (!name.name().equals(SITE) && !keys.contains(ColumnNames.key(name.name()))) {
        String advice =
            ColumnMessages.nearest(name.name(), columns)
                .map(nearest -> "; did you mean " + RSpelling.name(nearest) + "?")
                .orElse("; its columns are " + ColumnMessages.list(columns));
        throw mistake(name, owner + " has no column " + FileErrors.quote(name.name()) + advice);
      }
    }
  }

  /**
   * Multiplies the right side out; {@code .} stands for those of {@code columns} not on the left.
   */
  public Terms terms(List<String> columns) {
    Set<String> left =
        names(response).map(name -> ColumnNames.key(name.name())).collect(Collectors.toSet());
    List<String> others =
        columns.stream().filter(column -> !left.contains(ColumnNames.key(column))).toList();
    return new TermAlgebra(this, others).expand();
  }

  /** An error that points at a piece of this formula. */
  public InputException mistake(Expression where, String problem) {
    return source.mistake(where.at(), problem);
  }

  @Override
  public String toString() {
    return text();
  }
}
