package io.dcatalyst.agent.job;

import io.dcatalyst.common.data.RowBlock;
import io.dcatalyst.common.frame.Legend;
import io.dcatalyst.engine.host.Outcome;
import io.dcatalyst.proto.Address;
import io.dcatalyst.proto.AgentStatus;
import io.dcatalyst.proto.LoadReply;
import io.dcatalyst.proto.StartRequest;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a launcher can ask of an agent, in this JVM or elsewhere; control.proto has the details.
 * Calls block for a bounded time or while bytes move, and throw {@link AgentException}, {@link
 * io.dcatalyst.common.InputException} or, when interrupted, {@link
 * java.util.concurrent.CancellationException}.
 */
public interface AgentControl {
  Upload load(Job job);

  /** The same, and lets the agent connect to its neighbours meanwhile. */
  default Upload load(Job job, List<Address> neighbours) {
    return load(job);
  }

  void start(StartRequest request);

  AgentStatus status(Duration waitWhileRunning, boolean describe);

  /** A status, with the job's outcome if that could come in the same answer. */
  record Report(AgentStatus status, @Nullable Outcome outcome) {}

  default Report follow(String jobId, Duration waitWhileRunning, boolean withWeights) {
    return new Report(status(waitWhileRunning, false), null);
  }

  /** Without weights, they are an empty array. */
  Outcome fetch(String jobId, boolean withWeights);

  /** How much of the latest load or fetch is known to have crossed the network. It asks nobody. */
  default long transferredBytes() {
    return 0;
  }

  void cancel(String jobId);

  void release(String jobId);

  /** A job's rows on their way. The agent's last job stays whole until {@link #finish} succeeds. */
  interface Upload extends AutoCloseable {
    void add(RowBlock block);

    /** After the last rows of a table. */
    void add(Legend legend);

    LoadReply finish();

    /** Gives up, unless it has finished. */
    @Override
    void close();
  }
}
