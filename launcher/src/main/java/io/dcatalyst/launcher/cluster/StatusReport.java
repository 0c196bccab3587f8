package io.dcatalyst.launcher.cluster;

import io.dcatalyst.agent.job.WireMaps;
import io.dcatalyst.common.io.Decimals;
import io.dcatalyst.launcher.cluster.ClusterStatus.Answer;
import io.dcatalyst.launcher.run.DataOrigin;
import io.dcatalyst.proto.AgentStatus;
import io.dcatalyst.proto.AgentStatus.State;
import io.dcatalyst.proto.Failure;
import io.dcatalyst.proto.Iteration;
import io.dcatalyst.proto.Neighbour;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** The agents' statuses in words, or as a tree for JSON. */
public record StatusReport(ClusterStatus statuses) {
  /** Whether an agent is out of reach, or the job has failed without being cancelled. */
  public boolean isTroubled() {
    return !statuses.silent().isEmpty() || state().equals("failed");
  }

  public List<String> lines() {
    List<String> lines = new ArrayList<>(List.of(headline()));
    for (Answer answer : statuses.answers()) {
      lines.add(
          "  "
              + answer.name()
              + ": "
              + (leftOut().contains(answer.id()) ? "left out; " : "")
              + describe(answer));
    }
    return lines;
  }

  public Map<String, Object> asMap() {
    Map<String, Object> tree = new LinkedHashMap<>();
    tree.put("format_version", 1);
    tree.put("state", state());
    statuses.job().ifPresent(job -> tree.put("job_id", job.getJobId()));
    failure().ifPresent(failure -> tree.put("error", failure.getMessage()));
    tree.put("left_out", leftOut());
    tree.put("agents", statuses.answers().stream().map(StatusReport::asMap).toList());
    return tree;
  }

  private List<Integer> leftOut() {
    return statuses.job().map(job -> statuses.leftOut(job.getJobId())).orElse(List.of());
  }

  private String headline() {
    AgentStatus job = statuses.job().orElse(null);
    if (job == null) {
      return state().equals("idle") ? "The cluster has no job." : "No agent answers.";
    }
    String data = DataOrigin.fromAnnotations(WireMaps.decode(job.getAnnotationsList())).name();
    String what = "Job " + job.getJobId() + (data.isEmpty() ? "" : " on " + data);
    return switch (state()) {
      case "finished" -> what + " has finished; dcatalyst fetch gets its model.";
      case "cancelled" -> what + " was cancelled.";
      case "failed" -> what + " has failed: " + failure().orElseThrow().getMessage();
      default -> what + " is " + state() + ".";
    };
  }

  private String state() {
    if (statuses.silent().size() == statuses.answers().size()) {
      return "unreachable";
    }
    return failure()
        .map(StatusReport::word)
        .or(() -> statuses.job().map(job -> word(statuses.stateOf(job.getJobId()))))
        .orElse("idle");
  }

  private Optional<Failure> failure() {
    return statuses
        .job()
        .map(AgentStatus::getJobId)
        .filter(id -> statuses.stateOf(id) == State.FAILED)
        .map(id -> statuses.in(id, State.FAILED).get(0).status().getFailure());
  }

  private String describe(Answer answer) {
    if (!answer.answered()) {
      return "unreachable: " + answer.silence();
    }
    AgentStatus status = answer.status();
    List<String> parts = new ArrayList<>(List.of(word(status)));
    if (status.getState() == State.IDLE) {
      return parts.get(0);
    }
    if (!status.getJobId().equals(statuses.job().orElseThrow().getJobId())) {
      parts.add("job " + status.getJobId());
    }
    if (status.getRows() >= 0) {
      parts.add(String.format(Locale.ROOT, "%,d rows", status.getRows()));
    }
    Iteration progress = status.getProgress();
    if (status.hasProgress()) {
      parts.add(String.format(Locale.ROOT, "round %,d", progress.getRounds()));
    }
    if (status.hasProgress() && Double.isFinite(progress.getObjective())) {
      parts.add("objective " + Decimals.significant(progress.getObjective(), 8));
    }
    if (status.hasProgress() && Double.isFinite(progress.getGap())) {
      parts.add(String.format(Locale.ROOT, "gap %.1e", progress.getGap()));
    }
    if (status.getRestarts() > 0) {
      parts.add("restarts " + status.getRestarts());
    }
    for (Neighbour neighbour : status.getNeighboursList()) {
      if (status.getState() == State.RUNNING && !neighbour.getConnected()) {
        parts.add("no link to agent " + neighbour.getAgent());
      } else if (status.getState() == State.RUNNING && neighbour.getAwaitedSeconds() >= 2) {
        parts.add("waiting for agent " + neighbour.getAgent());
      }
    }
    return String.join(", ", parts);
  }

  private static Map<String, Object> asMap(Answer answer) {
    AgentStatus status = answer.status();
    Map<String, Object> tree = new LinkedHashMap<>();
    tree.put("id", answer.id());
    tree.put("state", answer.answered() ? word(status) : "unreachable");
    if (!answer.answered()) {
      tree.put("error", answer.silence());
    } else if (status.getState() != State.IDLE) {
      tree.put("job_id", status.getJobId());
      tree.put("rows", status.getRows() < 0 ? null : status.getRows());
      tree.put("restarts", status.getRestarts());
      tree.put("checkpoints", status.getCheckpoints());
      tree.put("waited_seconds", status.getWaitedSeconds());
    }
    if (status.hasProgress()) {
      tree.put("rounds", status.getProgress().getRounds());
      tree.put("objective", status.getProgress().getObjective());
      tree.put("gap", status.getProgress().getGap());
      tree.put("bytes_sent", status.getProgress().getBytesSent());
    }
    return tree;
  }

  private static String word(AgentStatus status) {
    return status.hasFailure() ? word(status.getFailure()) : word(status.getState());
  }

  private static String word(Failure failure) {
    return failure.getKind() == Failure.Kind.CANCELLED ? "cancelled" : "failed";
  }

  private static String word(State state) {
    return state.name().toLowerCase(Locale.ROOT);
  }
}
