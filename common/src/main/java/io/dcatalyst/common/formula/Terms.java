package io.dcatalyst.common.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * The right side of a formula, multiplied out.
 *
 * @param products the terms in R's order, each the variables that it multiplies
 * @param offsets what stands inside each {@code offset()}
 * @param strata what stands inside all {@code strata()}
 * @param mentioned every variable, also one that was taken out again with {@code -}
 */
public record Terms(
    boolean intercept,
    List<List<Expression>> products,
    List<Expression> offsets,
    List<Expression> strata,
    List<Expression> mentioned) {

  /** With one more offset, which is a column. */
  public Terms withOffset(String column) {
    List<Expression> more = new ArrayList<>(offsets);
    more.add(new Expression.Name(0, column));
    return new Terms(intercept, products, more, strata, mentioned);
  }

  /** What scoring a row needs: the variables, then the offsets. */
  public List<Expression> scored() {
    return Stream.concat(variables().stream(), offsets.stream()).toList();
  }

  /** The variables that some term multiplies. */
  public List<Expression> variables() {
    return products.stream().flatMap(List::stream).distinct().toList();
  }
}
