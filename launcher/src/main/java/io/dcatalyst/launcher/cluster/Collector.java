package io.dcatalyst.launcher.cluster;

import static java.util.stream.Collectors.toSet;

import io.dcatalyst.agent.job.Job;
import io.dcatalyst.agent.job.WireMaps;
import io.dcatalyst.common.InputException;
import io.dcatalyst.launcher.predict.Evaluation;
import io.dcatalyst.launcher.predict.Scores;
import io.dcatalyst.launcher.run.AgentHandshake;
import io.dcatalyst.launcher.run.Cluster;
import io.dcatalyst.launcher.run.ClusterException;
import io.dcatalyst.launcher.run.CollectedResult;
import io.dcatalyst.launcher.run.DataOrigin;
import io.dcatalyst.launcher.run.JobWatcher;
import io.dcatalyst.launcher.run.Timings;
import io.dcatalyst.launcher.run.TrainListener;
import io.dcatalyst.launcher.run.TrainResult;
import io.dcatalyst.proto.AgentStatus;
import io.dcatalyst.proto.AgentStatus.State;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Collects the result of a job that another launcher has submitted, waiting for it if need be. */
public final class Collector {
  /** One finished agent has the whole model, so the others are hardly waited for. */
  private static final Duration BRIEFLY = Duration.ofSeconds(2);

  private final Cluster cluster;
  private final Job job;
  private final DataOrigin origin;
  private final boolean finished;
  private final Set<Integer> absent;

  /** Throws if the cluster has no job that can end with a model. */
  public Collector(Cluster cluster, ClusterStatus statuses) {
    this.cluster = cluster;
    String jobId = statuses.job().orElseThrow(() -> noJob(statuses)).getJobId();
    State state = statuses.stateOf(jobId);
    if (state == State.LOADING || state == State.LOADED) {
      throw new ClusterException("job " + jobId + " has not been started, so it has no model");
    }
    AgentStatus status = statuses.in(jobId, state).get(0).status();
    job = Job.fromProto(status.getJob()).forAgent(0);
    if (job.topology().size() != cluster.size() || !isInOrder(statuses, jobId)) {
      throw new InputException(
          "the cluster file does not list the agents of job " + jobId + " in the same order");
    }
    origin = DataOrigin.fromAnnotations(WireMaps.decode(status.getAnnotationsList()));
    finished = state == State.FINISHED;
    absent =
        statuses.answers().stream()
            .filter(answer -> finished && !answer.status().getJobId().equals(jobId))
            .map(ClusterStatus.Answer::id)
            .collect(toSet());
  }

  private static boolean isInOrder(ClusterStatus statuses, String jobId) {
    return statuses.answers().stream()
        .allMatch(a -> !a.status().getJobId().equals(jobId) || a.status().getAgent() == a.id());
  }

  private static RuntimeException noJob(ClusterStatus statuses) {
    return statuses.silent().isEmpty()
        ? new InputException("the cluster has no job")
        : new ClusterException(
            statuses.silent().get(0).name() + ": " + statuses.silent().get(0).silence());
  }

  public Job job() {
    return job;
  }

  public TrainResult collect(@Nullable Path test, TrainListener listener) {
    if (!finished) {
      listener.event("following job " + job.id() + " to its end");
    }
    CollectedResult collected =
        new JobWatcher(
                new PartialCluster(cluster, absent),
                job.id(),
                job.quorum(),
                absent.isEmpty() ? job.peerTimeout() : BRIEFLY,
                listener)
            .await();
    AgentHandshake.tellAll(cluster, id -> cluster.agent(id).release(job.id()));
    Scores scores = null;
    try {
      if (test != null) {
        scores = Evaluation.of(TrainResult.model(job.spec(), collected.outcome()), test);
      }
    } catch (InputException e) {
      collected = collected.withNote("The test file was not scored: " + e.getMessage() + ".");
    }
    // The launcher that timed the start and the load has gone; the agents have timed the rest.
    double solve = collected.trace().stream().mapToDouble(row -> row.seconds()).max().orElse(0);
    return new TrainResult(
        job, "cluster", origin, collected, new Timings(0, 0, solve, solve), scores);
  }
}
