package io.dcatalyst.agent.catalog;

import static java.util.stream.Collectors.joining;

import io.dcatalyst.agent.solver.Algorithm;
import io.dcatalyst.agent.solver.Traits;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.settings.Settings;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** Finds the method that the settings name, and refuses a wrong pairing. */
public final class Algorithms {
  private Algorithms() {}

  public static List<Algorithm> all() {
    return List.of();
  }

  public static Algorithm choose(Settings settings, Traits traits) {
    String name = settings.get(Settings.ALGORITHM);
    Algorithm algorithm =
        all().stream()
            .filter(known -> known.name().equals(name))
            .findFirst()
            .orElseThrow(
                () ->
                    new InputException(
                        "--algorithm " + name + " is unknown; choose from " + suited(traits)));
    Optional<String> objection = algorithm.objection(traits);
    if (objection.isPresent()) {
      throw new InputException(
          name + " " + objection.get() + "; these would do: " + suited(traits));
    }
    Set<String> allowed = new TreeSet<>(algorithm.parameters());
    allowed.add("outer_iterations");
    for (String given : settings.get(Settings.SET).values().keySet()) {
      if (!allowed.contains(given)) {
        throw new InputException(
            "--set " + given + ": " + name + " takes only " + String.join(", ", allowed));
      }
    }
    return algorithm;
  }

  private static String suited(Traits traits) {
    return all().stream()
        .filter(algorithm -> algorithm.objection(traits).isEmpty())
        .map(Algorithm::name)
        .collect(joining(", "));
  }
}
