package io.dcatalyst.common.formula;

import com.google.common.collect.ImmutableMap;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;

/** The functions that a formula may call, and where each may stand. */
final class Functions {
  /** Strict, so that all sites derive the same level from the same cell. */
  static final ImmutableMap<String, DoubleUnaryOperator> NUMERIC =
      ImmutableMap.of(
          "log", StrictMath::log,
          "log2", x -> StrictMath.log(x) / StrictMath.log(2),
          "log10", StrictMath::log10,
          "log1p", StrictMath::log1p,
          "sqrt", StrictMath::sqrt,
          "exp", StrictMath::exp,
          "abs", Math::abs);

  static final Set<String> FACTOR = Set.of("factor", "as.factor");
  static final Set<String> IDENTITY = Set.of("", "I");

  private Functions() {}

  static void checkResponse(Formula formula) {
    Expression response = formula.response();
    if (response.calls("cbind") || response.calls("Surv")) {
      if (response.parts().size() != 2) {
        throw formula.mistake(
            response,
            response.calls("Surv")
                ? "write Surv(time, status); there is no form with a start time"
                : "write cbind(successes, failures)");
      }
      response.parts().forEach(part -> checkValue(formula, part));
    } else {
      checkValue(formula, response);
    }
    requireColumn(formula, response);
  }

  /** Checks what the right side names as one variable. */
  static void checkVariable(Formula formula, Expression variable) {
    if (variable.calls("strata")) {
      variable.parts().forEach(part -> checkValue(formula, part));
    } else if (variable.calls("offset")) {
      requireOneArgument(formula, (Expression.Call) variable);
      checkValue(formula, variable.parts().get(0));
    } else {
      checkValue(formula, variable);
    }
    requireColumn(formula, variable);
  }

  private static void requireColumn(Formula formula, Expression variable) {
    if (variable.walk().noneMatch(Expression.Name.class::isInstance)) {
      throw formula.mistake(variable, "this names no column; put an odd name in backticks");
    }
  }

  private static void checkValue(Formula formula, Expression value) {
    if (value instanceof Expression.Dot) {
      throw formula.mistake(value, ". stands for the other columns, so only as a term");
    } else if (value instanceof Expression.Chain chain && chain.operators().contains(":")) {
      throw formula.mistake(value, ": joins terms; to multiply here, write *");
    } else if (value instanceof Expression.Call call) {
      String name = call.function();
      if (!NUMERIC.containsKey(name) && !FACTOR.contains(name) && !IDENTITY.contains(name)) {
        throw formula.mistake(call, misplaced(name));
      }
      requireOneArgument(formula, call);
    }
    value.parts().forEach(part -> checkValue(formula, part));
  }

  private static String misplaced(String function) {
    return switch (function) {
      case "cbind", "Surv" -> function + "() can only be the whole response";
      case "offset", "strata" -> function + "() can only be a term of its own, right of ~";
      case "relevel" -> "there is no relevel(); give --reference COLUMN=LEVEL";
      case "poly" -> "there is no poly(); write x + I(x^2)";
      default ->
          "there is no function "
              + function
              + "(); there are I, factor, offset, strata, cbind, Surv, "
              + String.join(", ", NUMERIC.keySet());
    };
  }

  private static void requireOneArgument(Formula formula, Expression.Call call) {
    if (call.parts().size() > 1) {
      throw formula.mistake(call.parts().get(1), call.function() + "() takes one argument");
    }
  }
}
