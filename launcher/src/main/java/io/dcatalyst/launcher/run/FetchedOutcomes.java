package io.dcatalyst.launcher.run;

import io.dcatalyst.agent.job.AgentException;
import io.dcatalyst.agent.recovery.Regrouping;
import io.dcatalyst.engine.host.Outcome;
import io.dcatalyst.engine.host.Progress;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/**
 * Makes one result of the outcomes that agents have handed over. They hold the same model, unless
 * an edge was cut after some agents had finished, and the rest then finished again.
 */
record FetchedOutcomes(
    Cluster cluster, String jobId, List<WatchedAgent> watched, List<String> notes) {
  CollectedResult collect() {
    return best()
        .orElseThrow(
            () -> new ClusterException("the job has finished, but no agent hands its model over"));
  }

  /** One agent that has finished is enough. */
  CollectedResult salvage(ClusterException failure) {
    return best()
        .orElseThrow(() -> failure)
        .withNote(
            "The model is complete, but some agents' counts are not: "
                + failure.getMessage()
                + ".");
  }

  /** The outcome that covers the most agents, of those whose weights can be had. */
  private Optional<CollectedResult> best() {
    List<WatchedAgent> finished =
        watched.stream()
            .filter(agent -> agent.outcome != null)
            .sorted(Comparator.comparingInt(agent -> Regrouping.leftOut(outcome(agent)).size()))
            .toList();
    for (WatchedAgent agent : finished) {
      try {
        Outcome whole =
            agent.hasWeights ? outcome(agent) : cluster.agent(agent.id).fetch(jobId, true);
        return Optional.of(around(whole, finished));
      } catch (AgentException | ClusterException e) {
        // The next has a model too.
      }
    }
    return Optional.empty();
  }

  private static Outcome outcome(WatchedAgent finished) {
    return Objects.requireNonNull(finished.outcome);
  }

  private CollectedResult around(Outcome chosen, List<WatchedAgent> finished) {
    List<Outcome> alike =
        finished.stream()
            .map(FetchedOutcomes::outcome)
            .filter(o -> o.rounds() == chosen.rounds() && o.trace().size() == chosen.trace().size())
            .toList();
    List<AgentReport> reports =
        watched.stream()
            .map(agent -> agent.report(chosen.rowsByAgent()[agent.id], cluster.restarts(agent.id)))
            .toList();
    List<String> kept = new ArrayList<>(notes);
    for (WatchedAgent agent : watched) {
      if (!Regrouping.leftOut(chosen).contains(agent.id)) {
        kept.remove(Regrouping.note(agent.id));
      }
    }
    return new CollectedResult(chosen, reports, total(chosen, alike), List.copyOf(kept));
  }

  private static List<Progress> total(Outcome chosen, List<Outcome> outcomes) {
    List<Progress> total = new ArrayList<>();
    for (Progress row : chosen.trace()) {
      long bytes = 0;
      long gradients = 0;
      for (Outcome outcome : outcomes) {
        bytes += outcome.trace().get(total.size()).bytesSent();
        gradients += outcome.trace().get(total.size()).rowGradients();
      }
      total.add(
          new Progress(
              row.iteration(),
              row.rounds(),
              bytes,
              gradients,
              row.seconds(),
              row.objective(),
              row.gap()));
    }
    return total;
  }
}
