package io.dcatalyst.agent.job;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import com.google.common.util.concurrent.Uninterruptibles;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.io.FileErrors;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;

/** Keeps a second process out of a folder. The system lifts it when its holder dies. */
public final class FolderLock implements AutoCloseable {
  public static final String FILE = ".lock";

  private static final Duration RETRY = Duration.ofMillis(50);

  private final FileChannel channel;

  private FolderLock(FileChannel channel) {
    this.channel = channel;
  }

  /**
   * Makes the folder if need be, and waits a while for another holder to go.
   *
   * @throws InputException if the folder is unwritable, or with {@code ifTaken} as its message
   */
  public static FolderLock take(Path folder, Duration patience, String ifTaken) {
    try {
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      FileChannel channel = FileChannel.open(folder.resolve(FILE), CREATE, WRITE);
      for (long tries = patience.dividedBy(RETRY); !tryLock(channel); tries--) {
        if (tries == 0) {
          channel.close();
          throw new InputException(ifTaken);
        }
        Uninterruptibles.sleepUninterruptibly(RETRY);
      }
      return new FolderLock(channel);
    } catch (IOException e) {
      throw FileErrors.cannotWrite(folder, e);
    }
  }

  private static boolean tryLock(FileChannel channel) {
    try {
      return channel.tryLock() != null;
    } catch (OverlappingFileLockException heldInThisJvm) {
      return false;
    } catch (IOException noLocksOnThisFileSystem) {
      return true;
    }
  }

  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException e) {
      // Nothing was written, and the lock goes with the process at the latest.
    }
  }
}
