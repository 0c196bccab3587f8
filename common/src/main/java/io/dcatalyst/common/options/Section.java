package io.dcatalyst.common.options;

/** The parts of {@code --help}, in order. A command chooses its options by them. */
public enum Section {
  DATA("Data"),
  REGRESSION("Regression"),
  MODEL("Model"),
  PENALTY("Penalties and constraints"),
  SELECTION("Choosing the penalty"),
  METHOD("Method"),
  AGENTS("Agents and their graph"),
  PLACEMENT("Where agents run"),
  OUTPUT("Output");

  private final String heading;

  Section(String heading) {
    this.heading = heading;
  }

  public String heading() {
    return heading;
  }
}
