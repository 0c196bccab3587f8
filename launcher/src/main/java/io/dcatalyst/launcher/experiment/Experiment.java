package io.dcatalyst.launcher.experiment;

/** One of the paper's experiments. */
interface Experiment {
  String name();

  /** The problem, in a sentence or two. */
  String description();

  void run(ExperimentContext context, ExperimentPage report);
}
