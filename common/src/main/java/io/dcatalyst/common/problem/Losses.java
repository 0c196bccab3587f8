package io.dcatalyst.common.problem;

import io.dcatalyst.common.options.Options;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.options.TrainingSpec;
import java.util.List;

/** The losses by name. */
public final class Losses {
  public static final List<String> NAMES = List.of("logistic", "squared", "squared-hinge", "huber");

  private Losses() {}

  public static Loss of(TrainingSpec spec) {
    String name = spec.get(Options.LOSS);
    return switch (name) {
      case "logistic" -> new LogisticLoss();
      case "squared" -> new SquaredLoss();
      case "squared-hinge" -> new SquaredHingeLoss();
      case "huber" -> new HuberLoss(spec.get(Options.HUBER_THRESHOLD));
      default ->
          throw new InputException(
              "--loss " + name + ": expected logistic, squared, squared-hinge or huber");
    };
  }
}
