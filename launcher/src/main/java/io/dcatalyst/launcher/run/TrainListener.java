package io.dcatalyst.launcher.run;

import io.dcatalyst.engine.host.Progress;

/** Follows a run. Calls come one at a time, and hold the launcher up but not the agents. */
public interface TrainListener {
  TrainListener NONE = new TrainListener() {};

  /** The agents have their rows, and are about to start. */
  default void loaded(String jobId, int agents, long rows) {}

  /** Agent 0's latest, a few times a second at most, and once at the end. */
  default void progress(Progress progress) {}

  /** A sentence about a fault, or about the recovery from one. */
  default void event(String sentence) {}
}
