package io.dcatalyst.agent.job;

import io.dcatalyst.agent.recovery.Regrouping;
import io.dcatalyst.agent.transport.Failure;
import io.dcatalyst.agent.transport.grpc.Failures;
import io.dcatalyst.engine.host.Outcome;
import io.dcatalyst.engine.host.Progress;
import io.dcatalyst.proto.AgentStatus;
import io.dcatalyst.proto.AgentStatus.State;
import io.dcatalyst.proto.Neighbour;
import io.dcatalyst.proto.StoredJob;
import org.jspecify.annotations.Nullable;

/** How a job stands on one agent, as the agent tells a launcher. */
record JobStatus(
    Job job,
    StoredJob stored,
    long rows,
    JobLog log,
    @Nullable Session session,
    @Nullable Outcome outcome,
    @Nullable Failure failure) {

  /** With {@code describe}, it has the job itself and the launcher's annotations too. */
  AgentStatus.Builder toProto(boolean describe) {
    AgentStatus.Builder status =
        AgentStatus.newBuilder()
            .setState(stored.hasStart() ? State.RUNNING : State.LOADED)
            .setJobId(job.id())
            .setAgent(job.agent())
            .setRows(rows)
            .setRestarts(stored.getRestarts())
            .setReleased(stored.getReleased())
            .addAllNotes(log.notes());
    // The mailbox knows of a failure while the job's thread is still in a long step.
    Failure cause = failure == null && session != null ? session.failure() : failure;
    if (outcome != null) {
      status.setState(State.FINISHED);
    } else if (cause != null) {
      status.setState(State.FAILED).setFailure(Failures.encode(cause));
    }
    Progress progress = log.progress();
    if (progress != null) {
      status.setProgress(ProgressCodec.encode(progress));
    }
    if (session != null) {
      session.describeIn(status);
    }
    if (outcome != null && status.getLeftOutCount() == 0) {
      status.addAllLeftOut(Regrouping.leftOut(outcome));
    }
    if (outcome != null && status.getNeighboursList().stream().noneMatch(Neighbour::getHeard)) {
      // An earlier process has finished, which it cannot have done without hearing from them all.
      status.clearNeighbours();
      for (int neighbour : job.topology().neighbours(job.agent())) {
        status.addNeighbours(Neighbour.newBuilder().setAgent(neighbour).setHeard(true));
      }
    }
    if (describe) {
      status.setJob(stored.getJob()).addAllAnnotations(stored.getStart().getAnnotationsList());
    }
    return status;
  }
}
