package io.dcatalyst.launcher.experiment;

/**
 * One curve to be measured.
 *
 * @param overrides as for {@code --set}
 */
record Contender(String label, String algorithm, String overrides) {
  static final Contender AUTO = of("auto", "");

  static Contender of(String algorithm, String overrides) {
    return new Contender(algorithm, algorithm, overrides);
  }

  Contender labelled(String note) {
    return new Contender(algorithm + " (" + note + ")", algorithm, overrides);
  }
}
