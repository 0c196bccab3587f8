package io.dcatalyst.launcher.run;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.frame.DataSource;
import io.dcatalyst.common.options.OptionValues;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.launcher.data.Dealer;
import io.dcatalyst.launcher.data.UserData;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Rows for the launcher to deal out: one source for all agents, or one for each. */
public record TrainingData(List<DataSource> sources) {
  public TrainingData(DataSource source) {
    this(List.of(source));
  }

  /** Refuses a missing file at once, before any agent is started for it. */
  public static TrainingData of(Path file) {
    return new TrainingData(UserData.of(file));
  }

  /** The command line's DATA, with {@code --sheet} and {@code --query}; null if there is none. */
  public static @Nullable TrainingData named(List<String> locations, OptionValues given) {
    String sheet = given.find(LaunchOptions.SHEET).orElse(null);
    String query = given.find(LaunchOptions.QUERY).orElse(null);
    if (locations.isEmpty()) {
      if (sheet != null || query != null) {
        throw new InputException(
            "--sheet and --query are for DATA. What an agent reads of its own is for its owner to say: give them to dcatalyst agent");
      }
      return null;
    }
    return new TrainingData(List.copyOf(UserData.all(locations, sheet, query)));
  }

  /** As the command line's DATA. */
  public List<String> names() {
    return sources.stream().map(DataSource::name).toList();
  }

  /** Whether they can be read again. */
  public boolean repeatable() {
    return sources.stream().allMatch(DataSource::repeatable);
  }

  public Dealer dealer(TrainingSpec spec, ClusterShape shape) {
    return Dealer.of(sources, spec, shape.partition());
  }
}
