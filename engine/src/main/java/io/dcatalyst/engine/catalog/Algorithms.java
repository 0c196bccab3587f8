package io.dcatalyst.engine.catalog;

import static java.util.stream.Collectors.joining;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.engine.plugin.Plugins;
import io.dcatalyst.engine.prepare.Survey;
import io.dcatalyst.engine.solver.Algorithm;
import io.dcatalyst.engine.solver.ProblemTraits;
import io.dcatalyst.engine.solver.auto.Auto;
import io.dcatalyst.engine.solver.splitting.Splitting;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Finds the method that the settings name, and refuses a wrong pairing. */
public final class Algorithms {
  private static final Algorithm SPLITTING = new Splitting();
  private static final List<Algorithm> DEFAULT = List.of(new Auto(), SPLITTING);

  private Algorithms() {}

  /** The default, the paper's methods alone and accelerated, its baselines, and plug-ins. */
  public static List<Algorithm> all() {
    return Plugins.after(
        Stream.<Algorithm>concat(DEFAULT.stream(), PublishedMethods.all().stream()).toList());
  }

  /** The default is found without loading the others, which would slow every agent's start. */
  public static Optional<Algorithm> named(String name) {
    return find(DEFAULT, name).or(() -> find(all(), name));
  }

  private static Optional<Algorithm> find(List<Algorithm> among, String name) {
    return among.stream().filter(known -> known.name().equals(name)).findFirst();
  }

  /** As {@link #choose(TrainingSpec, ProblemTraits)}, once {@code auto} can go by the data. */
  public static Algorithm choose(TrainingSpec spec, Survey survey) {
    ProblemTraits traits = ProblemTraits.of(spec, survey.outputs());
    Algorithm named = choose(spec, traits);
    boolean wide = survey.usage().wideAndSparse(survey.rows(), survey.entries());
    // Only SONATA's steps are checked, which a loss that grows exponentially needs.
    boolean bounded = Double.isFinite(Plugins.loss(spec).maxCurvature());
    // A huge value magnifies the duals' rounding errors until splitting's gap cannot close.
    boolean suits = wide && bounded && !survey.usage().hugeValues();
    return named instanceof Auto && suits && SPLITTING.objection(traits).isEmpty()
        ? SPLITTING
        : named;
  }

  public static Algorithm choose(TrainingSpec spec, ProblemTraits traits) {
    String name = spec.get(Options.ALGORITHM);
    Algorithm algorithm =
        named(name)
            .orElseThrow(
                () ->
                    new InputException(
                        "--algorithm " + name + " is unknown; choose from " + suited(traits)));
    Optional<String> objection = algorithm.objection(traits);
    if (objection.isPresent()) {
      throw new InputException(
          name + " " + objection.get() + "; these would do: " + suited(traits));
    }
    Set<String> allowed = parameters(algorithm);
    for (String given : spec.get(Options.SET).values().keySet()) {
      if (!allowed.contains(given)) {
        throw new InputException(
            "--set " + given + ": " + name + " takes only " + String.join(", ", allowed));
      }
    }
    return algorithm;
  }

  /** All names that {@code --set} may give, in order. */
  public static Set<String> parameters(Algorithm algorithm) {
    Set<String> names = new TreeSet<>(algorithm.parameters());
    names.add("outer_iterations");
    return names;
  }

  private static String suited(ProblemTraits traits) {
    return all().stream()
        .filter(algorithm -> algorithm.objection(traits).isEmpty())
        .map(Algorithm::name)
        .collect(joining(", "));
  }
}
