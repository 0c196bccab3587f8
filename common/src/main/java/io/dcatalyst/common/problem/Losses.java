package io.dcatalyst.common.problem;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.settings.Settings;
import java.util.List;

/** The losses by name. */
public final class Losses {
  public static final List<String> NAMES = List.of("logistic", "squared", "squared-hinge", "huber");

  private Losses() {}

  public static Loss of(Settings settings) {
    String name = settings.get(Settings.LOSS);
    return switch (name) {
      case "logistic" -> new LogisticLoss();
      case "squared" -> new SquaredLoss();
      case "squared-hinge" -> new SquaredHingeLoss();
      case "huber" -> new HuberLoss(settings.get(Settings.HUBER_THRESHOLD));
      default ->
          throw new InputException(
              "--loss " + name + ": expected logistic, squared, squared-hinge or huber");
    };
  }
}
