package io.dcatalyst.launcher.experiment;

/**
 * One curve to be measured.
 *
 * @param overrides as for {@code --set}
 */
record MethodSetting(String label, String algorithm, String overrides) {
  static final MethodSetting AUTO = of("auto", "");

  static MethodSetting of(String algorithm, String overrides) {
    return new MethodSetting(algorithm, algorithm, overrides);
  }

  MethodSetting labelled(String note) {
    return new MethodSetting(algorithm + " (" + note + ")", algorithm, overrides);
  }
}
