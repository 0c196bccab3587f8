package io.dcatalyst.launcher.run;

import io.dcatalyst.agent.job.Job;
import io.dcatalyst.common.options.Option;
import io.dcatalyst.common.options.OptionValues;
import io.dcatalyst.common.options.TrainingSpec;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Everything that {@code train} is told.
 *
 * @param data null when each agent trains on its own
 * @param spec what the agents are told
 * @param options the values of the {@link LaunchOptions}
 */
public record TrainRequest(
    @Nullable TrainingData data, TrainingSpec spec, OptionValues options, Placement placement) {

  public TrainRequest {
    Job.checkPeerTimeout(options.get(LaunchOptions.PEER_TIMEOUT));
  }

  /** With the command line's defaults. */
  public static TrainRequest of(@Nullable TrainingData data, Placement placement, Path out) {
    return new TrainRequest(
        data, TrainingSpec.DEFAULTS, OptionValues.NONE.with(LaunchOptions.OUT, out), placement);
  }

  public ClusterShape shape() {
    return ClusterShape.of(options);
  }

  public Duration peerTimeout() {
    return options.get(LaunchOptions.PEER_TIMEOUT);
  }

  public boolean resume() {
    return options.get(LaunchOptions.RESUME);
  }

  /** Where the results go, and where local agents keep their state folders. */
  public Path out() {
    return options.get(LaunchOptions.OUT);
  }

  /** A file to score the model on. */
  public @Nullable Path test() {
    return options.find(LaunchOptions.TEST).orElse(null);
  }

  public TrainRequest withSpec(TrainingSpec changed) {
    return new TrainRequest(data, changed, options, placement);
  }

  /** With another value for one of the {@link LaunchOptions}. */
  public <T> TrainRequest with(Option<T> option, T value) {
    return new TrainRequest(data, spec, options.with(option, value), placement);
  }

  public TrainRequest withPlacement(Placement changed) {
    return new TrainRequest(data, spec, options, changed);
  }
}
