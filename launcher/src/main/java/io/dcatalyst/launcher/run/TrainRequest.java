package io.dcatalyst.launcher.run;

import io.dcatalyst.agent.job.Job;
import io.dcatalyst.common.options.TrainingSpec;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Everything that {@code train} is told.
 *
 * @param data null when each agent trains on its own
 * @param out where local agents keep their state folders
 * @param test a file to score the model on
 */
public record TrainRequest(
    @Nullable TrainingData data,
    TrainingSpec spec,
    ClusterShape layout,
    Placement placement,
    Duration peerTimeout,
    boolean resume,
    Path out,
    @Nullable Path test) {
  public static final Duration DEFAULT_PEER_TIMEOUT = Duration.ofMinutes(5);

  public TrainRequest {
    Job.checkPeerTimeout(peerTimeout);
  }

  /** With the command line's defaults. */
  public static TrainRequest of(@Nullable TrainingData data, Placement placement, Path out) {
    return new TrainRequest(
        data,
        TrainingSpec.DEFAULTS,
        ClusterShape.DEFAULT,
        placement,
        DEFAULT_PEER_TIMEOUT,
        false,
        out,
        null);
  }

  public TrainRequest withSettings(TrainingSpec changed) {
    return new TrainRequest(data, changed, layout, placement, peerTimeout, resume, out, test);
  }

  public TrainRequest withLayout(ClusterShape changed) {
    return new TrainRequest(data, spec, changed, placement, peerTimeout, resume, out, test);
  }

  public TrainRequest withPlacement(Placement changed) {
    return new TrainRequest(data, spec, layout, changed, peerTimeout, resume, out, test);
  }

  public TrainRequest withPeerTimeout(Duration changed) {
    return new TrainRequest(data, spec, layout, placement, changed, resume, out, test);
  }

  public TrainRequest withResume(boolean changed) {
    return new TrainRequest(data, spec, layout, placement, peerTimeout, changed, out, test);
  }
}
