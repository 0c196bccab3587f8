package io.dcatalyst.common.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Replaces files so that a reader, or a crash, sees the old content or the new and never a part.
 * Missing folders are made. A failure is an {@link io.dcatalyst.common.InputException} that names
 * the file and the cause.
 */
public final class AtomicFiles {
  private AtomicFiles() {}

  /** Writes to a buffered stream, which it must leave open. */
  @FunctionalInterface
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  public static void writeString(Path file, String text) {
    write(file, text.getBytes(UTF_8));
  }

  public static void write(Path file, byte[] bytes) {
    write(file, out -> out.write(bytes));
  }

  public static void write(Path file, Content content) {
    if (!isStream(file)) {
      writeAll(Map.of(file, content));
      return;
    }
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file, APPEND))) {
      content.writeTo(out);
    } catch (IOException e) {
      throw FileErrors.cannotWrite(file, e);
    }
  }

  /** Whether this is a pipe or a device, which can be neither read twice nor replaced. */
  public static boolean isStream(Path file) {
    // These two are links, which lead to a plain file when the shell has redirected them.
    return List.of("/dev/stdout", "/dev/stderr").contains(file.toString())
        || (Files.exists(file) && !Files.isRegularFile(file) && !Files.isDirectory(file));
  }

  /** Writes the contents in the map's order, and replaces no file until all are on the disk. */
  public static void writeAll(Map<Path, Content> files) {
    List<Draft> drafts = new ArrayList<>();
    try {
      files.forEach(
          (file, content) -> {
            Draft draft = Draft.beside(file);
            drafts.add(draft);
            draft.fill(content);
          });
      drafts.forEach(Draft::commit);
    } finally {
      drafts.forEach(Draft::discard);
    }
  }

  private record Draft(Path file, Path temporary) {
    static Draft beside(Path file) {
      String unique = Long.toHexString(ThreadLocalRandom.current().nextLong());
      return new Draft(file, file.toAbsolutePath().resolveSibling("." + unique + ".tmp"));
    }

    void fill(Content content) {
      try {
        if (Files.isDirectory(file) || isStream(file)) {
          throw new IOException("it is a folder or a device, not a file");
        }
        Path folder = temporary.getParent();
        if (folder != null && !Files.isDirectory(folder)) {
          Files.createDirectories(folder);
        }
        try (FileChannel channel = FileChannel.open(temporary, CREATE_NEW, WRITE)) {
          OutputStream out = new BufferedOutputStream(Channels.newOutputStream(channel), 1 << 16);
          content.writeTo(out);
          out.flush();
          channel.force(false);
        }
      } catch (IOException e) {
        throw FileErrors.cannotWrite(file, e);
      }
    }

    void commit() {
      try {
        Files.move(temporary, file, ATOMIC_MOVE);
      } catch (IOException e) {
        throw FileErrors.cannotWrite(file, e);
      }
    }

    void discard() {
      temporary.toFile().delete();
    }
  }
}
