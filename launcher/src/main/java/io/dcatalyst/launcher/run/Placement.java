package io.dcatalyst.launcher.run;

import io.dcatalyst.agent.job.Job;
import io.dcatalyst.common.graph.Topology;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;

/** Where a run's agents live. */
public interface Placement {
  /** The {@code runtime} of {@code result.json}. */
  String name();

  /** The shape that will be used, since running agents bring their own number. */
  default ClusterShape settle(ClusterShape asked) {
    return asked;
  }

  /** The graph for a settled shape, since running agents may bring their own edges. */
  default Topology graph(ClusterShape shape, long seed) {
    return shape.graph(seed);
  }

  /** The result of this very job, if the agents have it already from an earlier launcher. */
  default Optional<TrainResult> attach(TrainRequest request, TrainListener listener) {
    return Optional.empty();
  }

  /** What a user whose launcher was interrupted can do next. */
  default String afterInterrupt() {
    return "Add --resume to the same command to go on.";
  }

  /**
   * Starts or finds the agents, and does not wait for them.
   *
   * @param events takes sentences for the user, on any thread
   */
  Cluster open(Job job, Path out, Consumer<String> events);
}
