package io.dcatalyst.common.regression;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.formula.Link;
import io.dcatalyst.common.io.Decimals;
import io.dcatalyst.common.problem.BinomialLoss;
import io.dcatalyst.common.problem.Loss;
import io.dcatalyst.common.problem.NegativeBinomialLoss;
import io.dcatalyst.common.problem.SquaredLoss;
import io.dcatalyst.common.problem.TweedieLoss;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * What {@code --family} names.
 *
 * @param power of the mean in the variance, for Poisson, Tweedie and gamma; else 0
 */
public record Family(Kind kind, double power) {
  public static final List<String> NAMES =
      List.of("gaussian", "binomial", "poisson", "negative-binomial", "gamma", "tweedie:P", "cox");

  private static final String TWEEDIE = "tweedie:";

  /** A family without its power. */
  public enum Kind {
    GAUSSIAN,
    BINOMIAL,
    POISSON,
    NEGATIVE_BINOMIAL,
    GAMMA,
    TWEEDIE,
    COX
  }

  public static Family parse(String text) {
    String name = text.strip().toLowerCase(Locale.ROOT);
    return switch (name) {
      case "gaussian" -> new Family(Kind.GAUSSIAN, 0);
      case "binomial" -> new Family(Kind.BINOMIAL, 0);
      case "poisson" -> new Family(Kind.POISSON, 1);
      case "negative-binomial" -> new Family(Kind.NEGATIVE_BINOMIAL, 0);
      case "gamma" -> new Family(Kind.GAMMA, 2);
      case "cox" -> new Family(Kind.COX, 0);
      default -> tweedie(name);
    };
  }

  private static Family tweedie(String name) {
    if (!name.startsWith("tweedie")) {
      throw new InputException(
          "--family " + name + " is unknown; choose from " + String.join(", ", NAMES));
    }
    double power =
        name.matches(TWEEDIE + "1\\.[0-9]+")
            ? Double.parseDouble(name.substring(TWEEDIE.length()))
            : 0;
    if (power <= 1 || power >= 2) {
      throw new InputException(
          "--family " + name + ": give a power between 1 and 2, as in tweedie:1.5");
    }
    return new Family(Kind.TWEEDIE, power);
  }

  /** For Cox, it gives the hazard relative to a row of zeros. */
  public Link link() {
    return switch (kind) {
      case GAUSSIAN -> Link.IDENTITY;
      case BINOMIAL -> Link.LOGIT;
      default -> Link.LOG;
    };
  }

  /** Half of one row's deviance. Only the negative binomial looks at θ. */
  public Loss loss(double theta) {
    return switch (kind) {
      case GAUSSIAN -> new SquaredLoss();
      case BINOMIAL -> new BinomialLoss();
      case POISSON, TWEEDIE, GAMMA -> new TweedieLoss(power);
      case NEGATIVE_BINOMIAL -> new NegativeBinomialLoss(theta);
      case COX -> throw new IllegalStateException("Cox's loss is not a sum over rows");
    };
  }

  /** Whether the dispersion comes from the residuals, which makes the tests t tests. */
  public boolean estimatesDispersion() {
    return kind == Kind.GAUSSIAN || kind == Kind.GAMMA || kind == Kind.TWEEDIE;
  }

  /** Whether the loss's curvature is its own expectation. */
  public boolean canonical() {
    return kind != Kind.NEGATIVE_BINOMIAL && kind != Kind.GAMMA && kind != Kind.TWEEDIE;
  }

  /** What the exponential of a coefficient is called. */
  public Optional<String> ratio() {
    return switch (kind) {
      case GAUSSIAN -> Optional.empty();
      case BINOMIAL -> Optional.of("odds ratio");
      case POISSON, NEGATIVE_BINOMIAL -> Optional.of("rate ratio");
      case GAMMA, TWEEDIE -> Optional.of("ratio of means");
      case COX -> Optional.of("hazard ratio");
    };
  }

  @Override
  public String toString() {
    return kind == Kind.TWEEDIE
        ? TWEEDIE + Decimals.shortest(power)
        : kind.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
