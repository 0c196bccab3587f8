package io.dcatalyst.launcher.run;

import io.dcatalyst.common.data.LibsvmReader;
import io.dcatalyst.common.data.RowSource;
import io.dcatalyst.common.io.FileErrors;
import java.io.IOException;
import java.nio.file.AccessMode;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Rows for the launcher to deal out.
 *
 * @param name for results and messages
 * @param repeatable whether they can be read again, for an agent that has lost its share
 */
public record TrainingData(String name, RowSource rows, boolean repeatable) {
  /** Refuses a missing file at once, before any agent is started for it. */
  public static TrainingData of(Path file) {
    requireReadable(file);
    return new TrainingData(file.toString(), LibsvmReader.source(file), Files.isRegularFile(file));
  }

  public static void requireReadable(Path file) {
    try {
      file.getFileSystem().provider().checkAccess(file, AccessMode.READ);
      if (Files.isDirectory(file)) {
        throw new IOException("it is a folder");
      }
    } catch (IOException e) {
      throw FileErrors.cannotRead(file, e);
    }
  }
}
