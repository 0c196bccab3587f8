package io.dcatalyst.launcher.deploy;

import com.google.common.hash.Hashing;
import com.google.common.io.MoreFiles;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.io.FileErrors;
import io.dcatalyst.launcher.run.TrainingData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * A file of the user's that a deployment takes along.
 *
 * @param name of the copy: plain enough for any shell, mount or YAML
 */
public record Input(Path source, String name, long bytes, String sha256) {

  /** The prefix keeps files of one name apart. */
  public static Input of(Path source, String prefix) {
    TrainingData.requireReadable(source);
    if (!Files.isRegularFile(source)) {
      throw new InputException(source + " cannot be read twice; save it as a file first");
    }
    String name = String.valueOf(source.getFileName()).replaceAll("^\\W|[^\\w.-]", "_");
    try {
      return new Input(
          source,
          prefix + name,
          Files.size(source),
          MoreFiles.asByteSource(source).hash(Hashing.sha256()).toString());
    } catch (IOException e) {
      throw FileErrors.cannotRead(source, e);
    }
  }
}
