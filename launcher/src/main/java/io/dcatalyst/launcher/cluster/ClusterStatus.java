package io.dcatalyst.launcher.cluster;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import io.dcatalyst.agent.job.AgentException;
import io.dcatalyst.launcher.run.AgentThreads;
import io.dcatalyst.launcher.run.Cluster;
import io.dcatalyst.proto.AgentStatus;
import io.dcatalyst.proto.AgentStatus.State;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** What each agent of a cluster says of itself at one moment. */
public record ClusterStatus(List<Answer> answers) {
  /**
   * One agent's part.
   *
   * @param status of an agent that gave none, the default one
   * @param silence why it gave none; empty if it did
   */
  public record Answer(int id, String name, AgentStatus status, String silence) {
    public boolean answered() {
      return silence.isEmpty();
    }

    public boolean isAtWork() {
      return Set.of(State.LOADING, State.LOADED, State.RUNNING).contains(status.getState());
    }
  }

  /** Asks each agent once, all at the same time. */
  public static ClusterStatus of(Cluster cluster) {
    Answer[] answers = new Answer[cluster.size()];
    AgentThreads.forEach("status", cluster.size(), id -> answers[id] = ask(cluster, id));
    return new ClusterStatus(List.of(answers));
  }

  private static Answer ask(Cluster cluster, int id) {
    try {
      return new Answer(id, cluster.name(id), cluster.agent(id).status(Duration.ZERO, true), "");
    } catch (AgentException e) {
      return new Answer(
          id, cluster.name(id), AgentStatus.getDefaultInstance(), String.valueOf(e.getMessage()));
    }
  }

  /** The status of an agent that has the cluster's job: one at work, else the one most have. */
  public Optional<AgentStatus> job() {
    Multiset<String> holders = HashMultiset.create();
    answers.forEach(answer -> holders.add(answer.status().getJobId()));
    return answers.stream()
        .filter(answer -> !answer.status().getJobId().isEmpty())
        .max(
            Comparator.comparing(Answer::isAtWork)
                .thenComparing(answer -> holders.count(answer.status().getJobId())))
        .map(Answer::status);
  }

  /** The agents that the job has gone on without, ascending. */
  public List<Integer> leftOut(String jobId) {
    return answers.stream()
        .filter(answer -> answer.status().getJobId().equals(jobId))
        .flatMap(answer -> answer.status().getLeftOutList().stream())
        .distinct()
        .sorted()
        .toList();
  }

  /** The agents that have the job, are not left out of it, and are in this state. */
  public List<Answer> in(String jobId, State state) {
    List<Integer> leftOut = leftOut(jobId);
    return answers.stream()
        .filter(a -> !leftOut.contains(a.id()))
        .filter(a -> a.status().getJobId().equals(jobId) && a.status().getState() == state)
        .toList();
  }

  /** One agent that has finished has the model, and one that has failed has ended the job. */
  public State stateOf(String jobId) {
    for (State state : List.of(State.FINISHED, State.FAILED, State.RUNNING, State.LOADING)) {
      if (!in(jobId, state).isEmpty()) {
        return state;
      }
    }
    return State.LOADED;
  }

  public List<Answer> silent() {
    return answers.stream().filter(answer -> !answer.answered()).toList();
  }
}
