package io.dcatalyst.common.io;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.AccessMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * The paths that users give for data: a file, a folder, a pipe, or {@code -} for standard input.
 */
public final class InputFiles {
  /** There is one standard input in a JVM, and so one copy. */
  private static final AtomicReference<@Nullable Path> STANDARD_INPUT_COPY =
      new AtomicReference<>();

  private InputFiles() {}

  public static boolean isStandardInput(Path path) {
    return path.toString().equals("-");
  }

  /** What messages and results call it. */
  public static String name(Path path) {
    return isStandardInput(path) ? "standard input" : path.toString();
  }

  public static void requireReadable(Path path) {
    try {
      if (!isStandardInput(path)) {
        path.getFileSystem().provider().checkAccess(path, AccessMode.READ);
      }
    } catch (IOException e) {
      throw FileErrors.cannotRead(path, e);
    }
  }

  public static boolean isFolder(Path path) {
    return !isStandardInput(path) && Files.isDirectory(path);
  }

  public static synchronized boolean isRereadable(Path path) {
    return isStandardInput(path) ? STANDARD_INPUT_COPY.get() != null : !AtomicFiles.isStream(path);
  }

  /**
   * For a command that reads its input more than once: standard input is copied to a private file,
   * which lasts as long as this JVM. Any other path is left alone.
   */
  public static synchronized void keep(Path path) {
    if (isStandardInput(path) && STANDARD_INPUT_COPY.get() == null) {
      STANDARD_INPUT_COPY.set(temporaryFile(System.in::transferTo));
    }
  }

  /** A file that only its owner reads, and that is deleted when this JVM ends. */
  public static Path temporaryFile(AtomicFiles.Content content) {
    Path file = Path.of(System.getProperty("java.io.tmpdir"));
    try {
      file = Files.createTempFile("dcatalyst", ".input");
      file.toFile().deleteOnExit();
      try (OutputStream out = Files.newOutputStream(file)) {
        content.writeTo(out);
      }
      return file;
    } catch (IOException e) {
      throw FileErrors.cannotWrite(file, e);
    }
  }

  /** Its bytes as they are. */
  public static synchronized InputStream open(Path path) throws IOException {
    Path file = isStandardInput(path) ? STANDARD_INPUT_COPY.get() : path;
    // Unlike Files.newInputStream, this never seeks, which a pipe would refuse.
    return file == null ? System.in : new FileInputStream(file.toFile());
  }
}
