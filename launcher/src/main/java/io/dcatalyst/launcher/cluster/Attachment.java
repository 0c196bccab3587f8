package io.dcatalyst.launcher.cluster;

import io.dcatalyst.agent.job.Job;
import io.dcatalyst.agent.job.WireMaps;
import io.dcatalyst.agent.service.RemoteAgent;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.io.TextInput;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.engine.TrainingProgram;
import io.dcatalyst.engine.table.TableJob;
import io.dcatalyst.launcher.data.Dealer;
import io.dcatalyst.launcher.predict.Evaluation;
import io.dcatalyst.launcher.run.AgentHandshake;
import io.dcatalyst.launcher.run.Cluster;
import io.dcatalyst.launcher.run.ClusterShape;
import io.dcatalyst.launcher.run.DataOrigin;
import io.dcatalyst.launcher.run.LaunchOptions;
import io.dcatalyst.launcher.run.TrainListener;
import io.dcatalyst.launcher.run.TrainRequest;
import io.dcatalyst.launcher.run.TrainResult;
import io.dcatalyst.launcher.run.Training;
import io.dcatalyst.launcher.run.TrainingData;
import io.dcatalyst.proto.AgentStatus;
import io.dcatalyst.proto.AgentStatus.State;
import io.dcatalyst.proto.Failure;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.Set;

/** Lets a launcher that is started again find the job that it had submitted. */
final class Attachment {
  private static final int MAX_RESULT_BYTES = 256 << 20;

  private final RunningAgents agents;
  private final TrainRequest request;
  private final TrainListener listener;

  Attachment(RunningAgents agents, TrainRequest request, TrainListener listener) {
    this.agents = agents;
    this.request = request;
    this.listener = listener;
  }

  /** Follows, collects or resumes the cluster's job if it is the one requested. */
  Optional<TrainResult> result() {
    TrainingProgram.check(request.spec());
    try (Cluster cluster = agents.connect(RemoteAgent.patience(request.peerTimeout()))) {
      if (!goesOnWithoutAll(cluster)) {
        AgentHandshake.awaitAll(cluster, request.peerTimeout(), listener::event);
      }
      ClusterStatus statuses = ClusterStatus.of(cluster);
      AgentStatus status = statuses.job().orElse(null);
      if (status == null || !status.hasJob() || !hasSameSpec(status)) {
        return Optional.empty();
      }
      String jobId = status.getJobId();
      if (!statuses.in(jobId, State.LOADED).isEmpty()) {
        // Its launcher went while starting it, so it can never end.
        AgentHandshake.tellAll(cluster, id -> cluster.agent(id).release(jobId));
        return Optional.empty();
      }
      if (statuses.stateOf(jobId) == State.FAILED) {
        return hasLostAnAgent(statuses, jobId) ? resume(jobId) : Optional.empty();
      }
      // Sites may have changed their files since a job ended.
      boolean wanted =
          !statuses.in(jobId, State.RUNNING).isEmpty()
              || (request.data() != null && !isDelivered(jobId));
      if (!wanted || !hasSameRows(status)) {
        return Optional.empty();
      }
      listener.event("the cluster already has this job, as " + jobId);
      return Optional.of(new Collector(cluster, statuses).collect(request.test(), listener));
    }
  }

  /** Whether this job is under way or over, and needs no agent that is down. */
  private boolean goesOnWithoutAll(Cluster cluster) {
    if (!request.spec().has(Options.MIN_AGENTS)) {
      return false;
    }
    ClusterStatus statuses = ClusterStatus.of(cluster);
    return statuses
        .job()
        .filter(job -> job.hasJob() && hasSameSpec(job))
        .map(job -> statuses.stateOf(job.getJobId()))
        .filter(Set.of(State.RUNNING, State.FINISHED)::contains)
        .isPresent();
  }

  private static boolean hasLostAnAgent(ClusterStatus statuses, String jobId) {
    return statuses.in(jobId, State.FAILED).stream()
        .anyMatch(agent -> agent.status().getFailure().getKind() == Failure.Kind.AGENT_LOST);
  }

  private Optional<TrainResult> resume(String jobId) {
    listener.event("job " + jobId + " had lost an agent; going on from its checkpoints");
    Training training = new Training(request.with(LaunchOptions.RESUME, true), listener);
    try {
      return Optional.of(training.run());
    } catch (InputException e) {
      if (training.hasStarted()) {
        throw e;
      }
      listener.event("they do not fit the data, so the job starts afresh");
      return Optional.empty();
    }
  }

  private boolean isDelivered(String jobId) {
    Path result = request.out().resolve("result.json");
    return Files.isRegularFile(result)
        && TextInput.readString(result, MAX_RESULT_BYTES).contains(jobId);
  }

  private boolean hasSameSpec(AgentStatus status) {
    TrainingSpec spec = request.spec();
    Path test = request.test();
    if (test != null
        && !TableJob.isTable(spec)
        && spec.find(Options.INDEX_BASE).isEmpty()
        && Evaluation.hasIndexZero(test)) {
      spec = spec.with(Options.INDEX_BASE, 0L);
    }
    ClusterShape layout = agents.settle(request.shape());
    Job theirs = Job.fromProto(status.getJob());
    return theirs.spec().equals(spec)
        && theirs.layout().equals(layout.asText())
        && theirs.ownData() == (request.data() == null)
        && Arrays.deepEquals(
            theirs.topology().edges().toArray(),
            agents.graph(layout, spec.get(Options.SEED)).edges().toArray());
  }

  private boolean hasSameRows(AgentStatus status) {
    TrainingData data = request.data();
    if (data == null || !data.repeatable()) {
      return data == null;
    }
    DataOrigin origin = DataOrigin.fromAnnotations(WireMaps.decode(status.getAnnotationsList()));
    int size = agents.file().agents().size();
    try (Dealer dealer = data.dealer(request.spec(), request.shape())) {
      return dealer.sites().orElse(size) == size
          && dealer.deal(size, (agent, rows) -> {}).fingerprint().equals(origin.fingerprint());
    }
  }
}
