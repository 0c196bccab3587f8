package io.dcatalyst.launcher.cli;

import io.dcatalyst.common.problem.Losses;
import io.dcatalyst.engine.catalog.Algorithms;
import io.dcatalyst.engine.solver.Algorithm;
import java.util.Iterator;
import java.util.List;

/** The values that a shell offers after an option. picocli wants a class for each list. */
final class Choices {
  private Choices() {}

  static final class LossNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Losses.NAMES.iterator();
    }
  }

  static final class AlgorithmNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Algorithms.all().stream().map(Algorithm::name).iterator();
    }
  }

  static final class Multiclass implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return List.of("multinomial", "ovr").iterator();
    }
  }

  static final class Scores implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return List.of("loss", "error").iterator();
    }
  }
}
