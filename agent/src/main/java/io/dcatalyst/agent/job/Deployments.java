package io.dcatalyst.agent.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dcatalyst.agent.checkpoint.StorageException;
import io.dcatalyst.agent.transport.Failure;
import io.dcatalyst.agent.transport.grpc.Failures;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.io.AtomicFiles;
import io.dcatalyst.common.io.FileErrors;
import io.dcatalyst.proto.StoredJob;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * A container's state folder outlives its deployment. The folder therefore names the deployment
 * that used it last, so that the agents of the next are not busy with the old job.
 */
public final class Deployments {
  static final String FILE = "deployment";

  private Deployments() {}

  /** Cancels a job of another deployment. Its checkpoints and its outcome are kept. */
  public static void enter(Path state, String name, AgentLog log) {
    Path file = state.resolve(FILE);
    try (StateFolder folder = StateFolder.open(state)) {
      String last = Files.exists(file) ? new String(Files.readAllBytes(file), UTF_8) : null;
      if (last != null && !last.equals(name)) {
        cancelJob(folder, log);
      }
      if (!name.equals(last)) {
        AtomicFiles.writeString(file, name);
      }
    } catch (IOException e) {
      throw FileErrors.cannotRead(file, e);
    } catch (StorageException e) {
      throw new InputException(String.valueOf(e.getMessage()), e);
    }
  }

  private static void cancelJob(StateFolder folder, AgentLog log) {
    StoredJob job;
    try {
      job = folder.readJob().orElse(null);
    } catch (IOException damaged) {
      // The agent will say so, and not rejoin it.
      return;
    }
    if (job != null && !job.getReleased() && !job.hasFailure()) {
      String reason = "job " + job.getJob().getId() + " was given up for a new deployment";
      Failure cancelled = new Failure(Failure.Kind.CANCELLED, job.getJob().getAgent(), reason);
      folder.writeJob(
          job.toBuilder().setReleased(true).setFailure(Failures.encode(cancelled)).build());
      log.info(reason);
    }
  }
}
