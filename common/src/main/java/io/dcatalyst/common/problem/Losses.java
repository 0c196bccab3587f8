package io.dcatalyst.common.problem;

import com.google.common.collect.ImmutableMap;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.TrainingSpec;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** The built-in losses by name. */
public final class Losses {
  private static final ImmutableMap<String, Function<TrainingSpec, Loss>> ALL =
      ImmutableMap.<String, Function<TrainingSpec, Loss>>builder()
          .put("logistic", spec -> new LogisticLoss())
          .put("squared", spec -> new SquaredLoss())
          .put("squared-hinge", spec -> new SquaredHingeLoss())
          .put("huber", spec -> new HuberLoss(spec.get(Options.HUBER_THRESHOLD)))
          .put("poisson", spec -> new TweedieLoss(1))
          .buildOrThrow();

  public static final List<String> NAMES = ALL.keySet().asList();

  private Losses() {}

  /** Empty if the loss is not built in. */
  public static Optional<Loss> of(TrainingSpec spec) {
    return Optional.ofNullable(ALL.get(spec.get(Options.LOSS))).map(loss -> loss.apply(spec));
  }
}
