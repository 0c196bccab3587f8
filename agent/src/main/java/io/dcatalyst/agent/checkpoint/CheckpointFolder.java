package io.dcatalyst.agent.checkpoint;

import io.dcatalyst.common.io.AtomicFiles;
import io.dcatalyst.common.io.FileErrors;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Checkpoints as files named {@code checkpoint-EPOCH-ROUND}. */
public final class CheckpointFolder implements CheckpointStore {
  private static final Pattern NAME = Pattern.compile("checkpoint-(\\d{1,18})-(\\d{1,18})");

  private final Path folder;
  private final String owner;
  private final LongConsumer epochWriter;
  private final Consumer<String> warnings;

  /**
   * @param owner stands for the spec, the graph, the agent and its rows; a checkpoint of another
   *     owner is never used
   */
  public CheckpointFolder(
      Path folder, String owner, LongConsumer epochWriter, Consumer<String> warnings) {
    this.folder = folder;
    this.owner = owner;
    this.epochWriter = epochWriter;
    this.warnings = warnings;
  }

  public static void deleteAll(Path folder) {
    list(folder).forEach(id -> folder.resolve(id.toString()).toFile().delete());
  }

  /** Empty if there is none. */
  public static String newestName(Path folder) {
    SortedSet<CheckpointId> ids = list(folder);
    return ids.isEmpty() ? "" : ids.last().toString();
  }

  @Override
  public void enterEpoch(long epoch) {
    epochWriter.accept(epoch);
  }

  @Override
  public void save(CheckpointId id, Map<String, double[]> memory) {
    StorageException.guard(
        () -> AtomicFiles.write(file(id), new VectorFile(stamp(id), memory)::writeTo));
  }

  @Override
  public SortedSet<CheckpointId> intact() {
    SortedSet<CheckpointId> intact = new TreeSet<>();
    for (CheckpointId id : list(folder)) {
      try {
        read(id);
        intact.add(id);
      } catch (IOException e) {
        warnings.accept(
            "The checkpoint " + file(id) + " was not used: " + FileErrors.reason(e) + ".");
      }
    }
    return intact;
  }

  @Override
  public Map<String, double[]> load(CheckpointId id) {
    try {
      return read(id).vectors();
    } catch (IOException e) {
      throw new StorageException(FileErrors.cannotRead(file(id), e));
    }
  }

  @Override
  public void keepOnly(Set<CheckpointId> ids) {
    for (CheckpointId id : list(folder)) {
      if (!ids.contains(id)) {
        file(id).toFile().delete();
      }
    }
  }

  private VectorFile read(CheckpointId id) throws IOException {
    VectorFile checkpoint = VectorFile.read(file(id));
    if (!checkpoint.texts().equals(stamp(id))) {
      throw new IOException("it belongs to another job, agent or round");
    }
    return checkpoint;
  }

  private List<String> stamp(CheckpointId id) {
    return List.of(id.toString(), owner);
  }

  private Path file(CheckpointId id) {
    return folder.resolve(id.toString());
  }

  private static SortedSet<CheckpointId> list(Path folder) {
    SortedSet<CheckpointId> ids = new TreeSet<>();
    for (String name : Objects.requireNonNullElse(folder.toFile().list(), new String[0])) {
      Matcher parts = NAME.matcher(name);
      if (parts.matches()) {
        ids.add(new CheckpointId(Long.parseLong(parts.group(1)), Long.parseLong(parts.group(2))));
      }
    }
    return ids;
  }
}
