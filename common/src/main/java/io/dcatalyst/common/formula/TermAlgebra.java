package io.dcatalyst.common.formula;

import io.dcatalyst.common.table.ColumnNames;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Wilkinson and Rogers's operators on lists of terms. A term is a set of variables, which are
 * numbered as they first appear; that order also decides an interaction's name.
 */
final class TermAlgebra {
  /** A bound on the products that are formed, so that no formula takes long to refuse. */
  private static final int MOST_PRODUCTS = 2_000_000;

  private final Formula formula;
  private final List<String> others;
  private final List<Expression> variables = new ArrayList<>();
  private final Map<String, Integer> numbers = new HashMap<>();
  private final Map<String, String> spellings = new HashMap<>();
  private boolean intercept = true;
  private long products;

  /** {@code others} are the columns that {@code .} stands for. */
  TermAlgebra(Formula formula, List<String> others) {
    this.formula = formula;
    this.others = others;
    formula.columns().forEach(name -> spellings.put(ColumnNames.key(name), name));
  }

  Terms expand() {
    List<BitSet> terms = new ArrayList<>(termsOf(formula.predictors(), true));
    terms.sort(Comparator.comparingInt(BitSet::cardinality));
    List<List<Expression>> kept = new ArrayList<>();
    List<Expression> offsets = new ArrayList<>();
    List<Expression> strata = new ArrayList<>();
    for (BitSet term : terms) {
      List<Expression> factors = term.stream().mapToObj(variables::get).toList();
      factors.forEach(variable -> checkPlace(variable, factors.size()));
      Expression first = factors.get(0);
      if (first.calls("offset")) {
        offsets.addAll(first.parts());
      } else if (first.calls("strata")) {
        strata.addAll(first.parts());
      } else {
        kept.add(factors);
      }
    }
    if (formula.isSurvival()) {
      // R's coxph takes the strata out by reading the sorted terms again, which renumbers them.
      List<Expression> order = kept.stream().flatMap(List::stream).distinct().toList();
      kept.replaceAll(term -> order.stream().filter(term::contains).toList());
    }
    return new Terms(intercept, kept, offsets, strata, variables);
  }

  private void checkPlace(Expression variable, int degree) {
    if (degree > 1 && (variable.calls("offset") || variable.calls("strata"))) {
      throw formula.mistake(variable, "this cannot be part of an interaction");
    }
    if (variable.label().equals(formula.response().label())) {
      throw formula.mistake(variable, "the response cannot also be a term");
    }
  }

  /** {@code adding} is false right of a minus, where 0 and 1 swap their meanings. */
  private Set<BitSet> termsOf(Expression piece, boolean adding) {
    Set<BitSet> terms = new LinkedHashSet<>();
    if (piece instanceof Expression.Chain chain && chain.operators().contains("^")) {
      terms = power(chain.parts().get(0), chain.parts().get(1), adding);
    } else if (piece instanceof Expression.Chain chain) {
      terms = termsOf(chain.parts().get(0), adding);
      for (int i = 0; i < chain.operators().size(); i++) {
        terms = apply(terms, chain.operators().get(i), chain.parts().get(i + 1), adding);
      }
    } else if (piece instanceof Expression.Prefix prefix) {
      terms = apply(terms, prefix.operator(), prefix.operand(), adding);
    } else if (piece.calls("")) {
      terms = termsOf(piece.parts().get(0), adding);
    } else if (piece instanceof Expression.Constant constant) {
      if (constant.value() != 0 && constant.value() != 1) {
        throw formula.mistake(piece, "only 0 and 1 are terms; put arithmetic inside I()");
      }
      intercept = (constant.value() == 1) == adding;
    } else if (piece instanceof Expression.Dot) {
      spend(others.size(), piece);
      for (String column : others) {
        String spelling = spellings.getOrDefault(ColumnNames.key(column), column);
        terms.add(termOf(new Expression.Name(piece.at(), spelling)));
      }
    } else {
      Functions.checkVariable(formula, piece);
      terms.add(termOf(piece));
    }
    return terms;
  }

  private BitSet termOf(Expression variable) {
    int number = numbers.computeIfAbsent(variable.label(), label -> variables.size());
    if (number == variables.size()) {
      variables.add(variable);
      requireFew(variables.size(), variable);
    }
    BitSet term = new BitSet();
    term.set(number);
    return term;
  }

  /** May change {@code left}. */
  private Set<BitSet> apply(Set<BitSet> left, String operator, Expression right, boolean adding) {
    switch (operator) {
      case "+" -> left.addAll(termsOf(right, adding));
      case "-" -> left.removeAll(termsOf(right, !adding));
      case ":" -> {
        return interact(left, termsOf(right, adding), right);
      }
      case "*" -> {
        Set<BitSet> crossed = termsOf(right, adding);
        Set<BitSet> both = interact(left, crossed, right);
        left.addAll(crossed);
        left.addAll(both);
      }
      case "/" -> {
        BitSet all = new BitSet();
        left.forEach(all::or);
        left.addAll(interact(Set.of(all), termsOf(right, adding), right));
      }
      default -> throw formula.mistake(right, "put " + operator + " and its sides inside I()");
    }
    requireFew(left.size(), right);
    return left;
  }

  private Set<BitSet> power(Expression crossed, Expression exponent, boolean adding) {
    Set<BitSet> base = termsOf(crossed, adding);
    if (!(exponent instanceof Expression.Constant degree)
        || degree.value() < 2
        || degree.value() % 1 != 0
        || (base.size() == 1 && crossed.walk().noneMatch(Expression.Dot.class::isInstance))) {
      // R reads x^2 as x, which is never what was meant.
      throw formula.mistake(exponent, "^ crosses terms, as in (a + b)^2; for a power write I(x^2)");
    }
    Set<BitSet> terms = base;
    for (int i = 1; i < Math.min(degree.value(), base.size()); i++) {
      terms = interact(base, terms, exponent);
    }
    return terms;
  }

  private Set<BitSet> interact(Set<BitSet> left, Set<BitSet> right, Expression where) {
    spend((long) left.size() * right.size(), where);
    Set<BitSet> terms = new LinkedHashSet<>();
    for (BitSet a : left) {
      for (BitSet b : right) {
        BitSet both = (BitSet) a.clone();
        both.or(b);
        terms.add(both);
      }
      requireFew(terms.size(), where);
    }
    return terms;
  }

  private void spend(long count, Expression where) {
    products += count;
    if (products > MOST_PRODUCTS) {
      throw formula.mistake(where, "this multiplies out to too many terms");
    }
  }

  private void requireFew(int terms, Expression where) {
    if (terms > Formula.MOST_COLUMNS) {
      throw formula.mistake(
          where, "this makes more terms than the limit of " + Formula.MOST_COLUMNS);
    }
  }
}
