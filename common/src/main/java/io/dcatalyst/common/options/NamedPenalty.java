package io.dcatalyst.common.options;

/** A plug-in's penalty and the factor on it; as text, {@code NAME=STRENGTH}, or just the name. */
public record NamedPenalty(String name, double strength) {
  static NamedPenalty parse(String text) {
    int sign = text.indexOf('=');
    return sign < 0
        ? new NamedPenalty(text.strip(), 1)
        : new NamedPenalty(
            text.substring(0, sign).strip(),
            ValueType.parseNumber(text.substring(sign + 1), v -> v > 0, "a strength above 0"));
  }

  @Override
  public String toString() {
    return name + "=" + strength;
  }
}
