package io.dcatalyst.engine.regression;

import io.dcatalyst.common.formula.Expression;
import io.dcatalyst.common.formula.Formula;
import io.dcatalyst.common.formula.Terms;
import io.dcatalyst.common.io.FileErrors;
import io.dcatalyst.engine.policy.Policy;
import io.dcatalyst.engine.policy.RowRules;
import java.util.HashMap;
import java.util.Map;

/** Holds a formula, as this site's rows fill it, to the site's policy. */
final class StudyRules {
  private final SiteColumns columns;
  private final double[] weights;
  private final Map<Expression, RowRules.Values> known = new HashMap<>();

  StudyRules(SiteColumns columns, double[] weights) {
    this.columns = columns;
    this.weights = weights;
  }

  void check(Policy policy, Formula formula, Terms terms) {
    RowRules rules = new RowRules(policy, weights, 0);
    SiteColumns.values(formula.response()).forEach(piece -> rules.variable(values(piece)));
    terms.offsets().forEach(piece -> rules.variable(values(piece)));
    // Also a column that only stands inside I(), since the names of its levels leave.
    for (String name : Formula.namesIn(terms.scored())) {
      if (columns.isCategorical(name)) {
        rules.variable(values(new Expression.Name(0, name)));
      }
    }
    rules.cross(terms.strata().stream().map(this::values).map(RowRules.Values::asLevels).toList());
    terms.products().forEach(product -> rules.term(product.stream().map(this::values).toList()));
    rules.requireTerms(terms.intercept() && !formula.isSurvival());
  }

  private RowRules.Values values(Expression piece) {
    return known.computeIfAbsent(
        piece,
        unused ->
            new RowRules.Values(
                FileErrors.quote(piece.label()),
                piece.isFactor() || columns.isCategorical(piece),
                columns.codes(piece, weights)));
  }
}
