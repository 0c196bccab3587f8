package io.dcatalyst.agent.job;

import io.dcatalyst.agent.transport.Links;
import io.dcatalyst.common.data.SiteData;
import io.dcatalyst.common.frame.DataSource;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.engine.TrainingProgram;
import io.dcatalyst.engine.host.Host;
import io.dcatalyst.engine.host.Outcome;
import java.time.Duration;
import java.util.concurrent.ScheduledExecutorService;
import org.jspecify.annotations.Nullable;

/**
 * What an agent is given for life.
 *
 * @param timer sends the signs of life, so none of its tasks may block for long
 * @param ownData the only rows that a launcher can make this agent train on
 * @param restartable whether it keeps its rows and its outcome on disk, to rejoin after a crash
 */
public record AgentSetup(
    StateFolder folder,
    Links.Factory network,
    ScheduledExecutorService timer,
    AgentLog log,
    int threads,
    @Nullable DataSource ownData,
    boolean restartable,
    Duration leastCheckpointInterval,
    Program program,
    Safeguards safeguards) {
  public static final Duration CHECKPOINT_INTERVAL = Duration.ofSeconds(1);

  /** The mathematics of a job. */
  @FunctionalInterface
  public interface Program {
    Outcome run(TrainingSpec spec, SiteData rows, Host host);
  }

  /** For an agent that trains. */
  public AgentSetup(
      StateFolder folder,
      Links.Factory network,
      ScheduledExecutorService timer,
      AgentLog log,
      int threads,
      @Nullable DataSource ownData,
      boolean restartable) {
    this(
        folder,
        network,
        timer,
        log,
        threads,
        ownData,
        restartable,
        CHECKPOINT_INTERVAL,
        TrainingProgram::run);
  }

  /** For an agent that has no rules of its own. */
  public AgentSetup(
      StateFolder folder,
      Links.Factory network,
      ScheduledExecutorService timer,
      AgentLog log,
      int threads,
      @Nullable DataSource ownData,
      boolean restartable,
      Duration leastCheckpointInterval,
      Program program) {
    this(
        folder,
        network,
        timer,
        log,
        threads,
        ownData,
        restartable,
        leastCheckpointInterval,
        program,
        Safeguards.NONE);
  }

  public AgentSetup with(Safeguards other) {
    return new AgentSetup(
        folder,
        network,
        timer,
        log,
        threads,
        ownData,
        restartable,
        leastCheckpointInterval,
        program,
        other);
  }
}
