package io.dcatalyst.agent.job;

import com.google.common.primitives.Ints;
import io.dcatalyst.agent.checkpoint.CheckpointFolder;
import io.dcatalyst.agent.checkpoint.StorageException;
import io.dcatalyst.agent.checkpoint.VectorFile;
import io.dcatalyst.common.io.AtomicFiles;
import io.dcatalyst.common.io.FileErrors;
import io.dcatalyst.engine.host.Outcome;
import io.dcatalyst.proto.StoredJob;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.zip.CRC32C;

/**
 * One agent's files: {@code pid}, {@code job} (a StoredJob and its CRC-32C), {@code shard}, {@code
 * outcome} and the checkpoints. A failure to write is a {@link StorageException}.
 */
public final class StateFolder implements AutoCloseable {
  public static final String LOG = "agent.log";
  public static final String SHARD = "shard";
  static final int JOB_FORMAT = 1;

  /** Long enough for an earlier agent in this folder to write its last checkpoint and go. */
  private static final Duration LOCK_PATIENCE = Agent.LEAVE_GRACE.plusSeconds(4);

  private final Path path;
  private final FolderLock lock;

  private StateFolder(Path path, FolderLock lock) {
    this.path = path;
    this.lock = lock;
  }

  /** Throws {@link io.dcatalyst.common.InputException} if the folder is unwritable or in use. */
  public static StateFolder open(Path path) {
    return open(path, LOCK_PATIENCE);
  }

  public static StateFolder open(Path path, Duration patience) {
    FolderLock lock = FolderLock.take(path, patience, "another agent is using the folder " + path);
    deleteDrafts(path);
    try {
      Path draft = Files.writeString(path.resolve(".0.tmp"), ProcessHandle.current().pid() + "\n");
      Files.move(draft, path.resolve("pid"), StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      lock.close();
      throw FileErrors.cannotWrite(path.resolve("pid"), e);
    }
    return new StateFolder(path, lock);
  }

  /** Deletes what an agent has put into a folder, and the folder if it holds nothing else. */
  public static void delete(Path path) {
    CheckpointFolder.deleteAll(path);
    deleteDrafts(path);
    for (String name :
        List.of("pid", "job", SHARD, "outcome", LOG, Deployments.FILE, FolderLock.FILE)) {
      path.resolve(name).toFile().delete();
    }
    path.toFile().delete();
  }

  /** Deletes the rows, which only a running job needs, and what a killed agent was writing. */
  public static void tidy(Path path) {
    deleteDrafts(path);
    path.resolve(SHARD).toFile().delete();
  }

  private static void deleteDrafts(Path path) {
    for (String name : Objects.requireNonNullElse(path.toFile().list(), new String[0])) {
      if (name.matches("\\.[0-9a-f]+\\.tmp")) {
        path.resolve(name).toFile().delete();
      }
    }
  }

  public Path path() {
    return path;
  }

  void forgetJob() {
    CheckpointFolder.deleteAll(path);
    path.resolve("job").toFile().delete();
    path.resolve("outcome").toFile().delete();
  }

  Path shard() {
    return path.resolve(SHARD);
  }

  Optional<StoredJob> readJob() throws IOException {
    byte[] bytes;
    try {
      bytes = Files.readAllBytes(path.resolve("job"));
    } catch (NoSuchFileException e) {
      return Optional.empty();
    }
    int length = bytes.length - Integer.BYTES;
    if (length < 0
        || !Arrays.equals(
            checksum(bytes, length), Arrays.copyOfRange(bytes, length, bytes.length))) {
      throw new IOException("its checksum is wrong");
    }
    StoredJob job = StoredJob.parser().parseFrom(bytes, 0, length);
    if (job.getFormatVersion() != JOB_FORMAT) {
      throw new IOException("it has format version " + job.getFormatVersion());
    }
    return Optional.of(job);
  }

  void writeJob(StoredJob job) {
    byte[] bytes = job.toByteArray();
    StorageException.guard(
        () ->
            AtomicFiles.write(
                path.resolve("job"),
                out -> {
                  out.write(bytes);
                  out.write(checksum(bytes, bytes.length));
                }));
  }

  Optional<Outcome> readOutcome(String jobId) {
    try {
      return Optional.of(OutcomeCodec.decode(jobId, VectorFile.read(path.resolve("outcome"))));
    } catch (IOException absentOrDamaged) {
      // The job can be run again from its checkpoints.
      return Optional.empty();
    }
  }

  void writeOutcome(String jobId, Outcome outcome) {
    StorageException.guard(
        () ->
            AtomicFiles.write(
                path.resolve("outcome"), OutcomeCodec.encode(jobId, outcome)::writeTo));
  }

  private static byte[] checksum(byte[] bytes, int length) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, 0, length);
    return Ints.toByteArray((int) crc.getValue());
  }

  @Override
  public void close() {
    lock.close();
  }
}
