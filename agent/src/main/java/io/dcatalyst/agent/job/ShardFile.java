package io.dcatalyst.agent.job;

import io.dcatalyst.agent.checkpoint.StorageException;
import io.dcatalyst.common.io.FileErrors;
import io.dcatalyst.proto.Rows;
import java.io.BufferedInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;

/**
 * Keeps rows as they came, for a restart. It leaves syncing to the system: a killed process loses
 * nothing by that, and after a power cut the rows' fingerprint shows the damage.
 */
final class ShardFile {
  private final Path file;
  private final Path draft;
  private final OutputStream out;

  ShardFile(Path file) {
    this.file = file;
    draft =
        file.resolveSibling(
            "." + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".tmp");
    try {
      out = new FileOutputStream(draft.toFile());
    } catch (IOException e) {
      throw failure(e);
    }
  }

  static void read(Path file, Consumer<Rows> sink) {
    try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
      for (Rows rows = Rows.parseDelimitedFrom(in);
          rows != null;
          rows = Rows.parseDelimitedFrom(in)) {
        sink.accept(rows);
      }

    } catch (IOException e) {
      throw FileErrors.cannotRead(file, e);
    }
  }

  void append(Rows rows) {
    try {
      rows.writeDelimitedTo(out);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  void commit() {
    try {
      out.close();
      // Some file systems flush a file that is renamed over another.
      Files.deleteIfExists(file);
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  void discard() {
    try {
      out.close();
    } catch (IOException e) {
      // Its content is not wanted.
    }
    draft.toFile().delete();
  }

  private StorageException failure(IOException cause) {
    return new StorageException(FileErrors.cannotWrite(file, cause));
  }
}
