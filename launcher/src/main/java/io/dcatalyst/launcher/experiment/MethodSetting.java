package io.dcatalyst.launcher.experiment;

import io.dcatalyst.common.io.Decimals;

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

  /** With the best parameters that trials found. */
  static MethodSetting tuned(String algorithm, String overrides) {
    return of(algorithm, overrides).labelled("tuned");
  }

  /** With one more parameter. Six digits keep the curve's name the same on every processor. */
  MethodSetting with(String name, double value) {
    String pair = name + "=" + Decimals.significant(value, 6);
    return new MethodSetting(label, algorithm, overrides.isEmpty() ? pair : overrides + "," + pair);
  }

  MethodSetting labelled(String note) {
    return new MethodSetting(algorithm + " (" + note + ")", algorithm, overrides);
  }
}
