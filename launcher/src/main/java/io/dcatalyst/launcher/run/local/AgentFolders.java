package io.dcatalyst.launcher.run.local;

import io.dcatalyst.agent.job.Job;
import io.dcatalyst.agent.job.StateFolder;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.io.FileErrors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The state folders under {@code agents/} of a run's output folder. */
final class AgentFolders {
  private static final long MAX_OLD_LOG_BYTES = 1 << 20;

  private final Path root;
  private final int agents;

  /** Also refuses what local agents cannot do. */
  AgentFolders(Job job, Path out) {
    root = out.resolve("agents");
    agents = job.topology().size();
    if (job.ownData()) {
      throw new InputException("train needs a DATA file, unless it uses a --cluster");
    }
    if (job.resume() && !Files.isDirectory(of(0))) {
      throw new InputException("--resume: " + out + " holds no earlier run; check --out");
    }
    for (int id = 0; id < agents; id++) {
      try {
        Files.createDirectories(of(id));
      } catch (IOException e) {
        throw FileErrors.cannotWrite(of(id), e);
      }
      // The number of a process that has ended may be another program's by now.
      of(id).resolve("pid").toFile().delete();
      if (log(id).toFile().length() > MAX_OLD_LOG_BYTES) {
        log(id).toFile().delete();
      }
    }
  }

  Path of(int id) {
    return root.resolve(Integer.toString(id));
  }

  Path log(int id) {
    return of(id).resolve(StateFolder.LOG);
  }

  /** For when the agents have ended. A resumed run deals the rows out again. */
  void tidy() {
    for (int id = 0; id < agents; id++) {
      StateFolder.tidy(of(id));
    }
  }

  /** Removes the folders that an earlier run with more agents has left. */
  void deleteSurplus() {
    for (int id = agents; Files.isDirectory(of(id)); id++) {
      StateFolder.delete(of(id));
    }
  }

  static int threadsEach(int agents) {
    return Math.max(1, Runtime.getRuntime().availableProcessors() / agents);
  }
}
