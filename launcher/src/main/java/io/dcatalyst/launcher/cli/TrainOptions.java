package io.dcatalyst.launcher.cli;

import io.dcatalyst.launcher.run.TrainRequest;
import io.dcatalyst.launcher.run.TrainingData;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** All options of {@code train}. */
public final class TrainOptions {
  @Mixin private SettingsOptions spec = new SettingsOptions();
  @Mixin private LayoutOptions layout = new LayoutOptions();
  @Mixin private PlacementOptions placement = new PlacementOptions();

  @Option(
      names = "--test",
      order = 70,
      paramLabel = "FILE",
      description = "Also score the model on this file.")
  private @Nullable Path test;

  @Option(names = "--resume", order = 71, description = "Go on from the checkpoints in --out.")
  private boolean resume;

  @Option(names = "--out", order = 72, paramLabel = "DIR", description = "Default: dcatalyst-out.")
  private Path out = Path.of("dcatalyst-out");

  public TrainRequest request(@Nullable TrainingData data) {
    if (test != null) {
      TrainingData.requireReadable(test);
    }
    return new TrainRequest(
        data,
        spec.spec(),
        layout.layout(),
        placement.placement(),
        layout.peerTimeout(),
        resume,
        out,
        test);
  }

  public PlacementOptions placementOptions() {
    return placement;
  }
}
