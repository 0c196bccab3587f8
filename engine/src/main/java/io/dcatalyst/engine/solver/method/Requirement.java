package io.dcatalyst.engine.solver.method;

import io.dcatalyst.engine.solver.ProblemTraits;
import java.util.Optional;

/** What a method asks of a problem. */
public enum Requirement {
  SMOOTH,
  STRONGLY_CONVEX,
  ONE_OUTPUT;

  Optional<String> objection(ProblemTraits traits) {
    return Optional.ofNullable(
        switch (this) {
          case SMOOTH ->
              traits.smooth() ? null : "needs a smooth objective, so no --l1 or constraint";
          case STRONGLY_CONVEX ->
              traits.stronglyConvex() ? null : "needs --l2 above 0 and no --intercept";
          case ONE_OUTPUT -> traits.oneOutput() ? null : "handles at most two classes";
        });
  }
}
