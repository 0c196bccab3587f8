package io.dcatalyst.agent.audit;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dcatalyst.agent.checkpoint.StorageException;
import io.dcatalyst.common.io.AtomicFiles;
import io.dcatalyst.common.io.FileErrors;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * {@code audit.jsonl}, which is only ever appended to: a line for each job, once it has ended.
 * Until then the line is kept in {@code audit.pending}, so that a crash loses nothing that was
 * sent. A failure to write is a {@link StorageException}.
 */
public final class AuditLog {
  /** For agents that a launcher starts for itself. */
  public static final AuditLog NONE = new AuditLog(null);

  public static final String FILE = "audit.jsonl";
  private static final String PENDING = "audit.pending";

  private final @Nullable Path folder;

  public AuditLog(@Nullable Path folder) {
    this.folder = folder;
  }

  /** The line of a job that an earlier process did not see to its end. */
  public synchronized Optional<AuditEntry> pending() {
    if (folder == null) {
      return Optional.empty();
    }
    Path file = folder.resolve(PENDING);
    try {
      AuditEntry entry = AuditEntry.parse(this, file.toString(), Files.readString(file));
      if (!endsWith(folder.resolve(FILE), entry)) {
        return Optional.of(entry);
      }
      Files.delete(file);
      return Optional.empty();
    } catch (NoSuchFileException e) {
      return Optional.empty();
    } catch (IOException e) {
      throw FileErrors.cannotRead(file, e);
    }
  }

  /** Whether the process died between appending a line and deleting its draft. */
  private static boolean endsWith(Path file, AuditEntry entry) throws IOException {
    if (!Files.exists(file)) {
      return false;
    }
    try (RandomAccessFile in = new RandomAccessFile(file.toFile(), "r")) {
      byte[] tail = new byte[(int) Math.min(in.length(), 1 << 17)];
      in.seek(in.length() - tail.length);
      in.readFully(tail);
      String text = new String(tail, UTF_8);
      return text.endsWith("\n")
          && text.lines().reduce("", (earlier, later) -> later).startsWith(entry.opening());
    }
  }

  /** Lines are made on demand, so that an agent without a log starts without a JSON writer. */
  synchronized void keep(Supplier<String> line) {
    Path at = folder;
    if (at != null) {
      StorageException.guard(() -> AtomicFiles.writeString(at.resolve(PENDING), line.get()));
    }
  }

  synchronized void append(Supplier<String> line, boolean wasKept) {
    if (folder == null) {
      return;
    }
    Path file = folder.resolve(FILE);
    try (FileOutputStream out = new FileOutputStream(file.toFile(), true)) {
      out.write(((isTorn(file) ? "\n" : "") + line.get() + "\n").getBytes(UTF_8));
      out.getFD().sync();
      if (wasKept) {
        Files.deleteIfExists(folder.resolve(PENDING));
      }
    } catch (IOException e) {
      throw new StorageException(FileErrors.cannotWrite(file, e));
    }
  }

  private static boolean isTorn(Path file) throws IOException {
    try (RandomAccessFile in = new RandomAccessFile(file.toFile(), "r")) {
      in.seek(Math.max(0, in.length() - 1));
      int last = in.read();
      return last >= 0 && last != '\n';
    }
  }
}
