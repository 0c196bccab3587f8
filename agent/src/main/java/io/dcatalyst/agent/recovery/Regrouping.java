package io.dcatalyst.agent.recovery;

import static java.util.stream.Collectors.joining;

import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableMap;
import io.dcatalyst.agent.transport.Cut;
import io.dcatalyst.agent.transport.Membership;
import io.dcatalyst.engine.host.Outcome;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What an outcome says of the agents and links that its job went on without. */
public final class Regrouping {
  private static final String LEFT_OUT = "left-out";

  private Regrouping() {}

  /** The program knew the members alone. This puts its outcome in terms of all agents. */
  public static Outcome restate(Outcome outcome, Membership membership) {
    if (membership.cuts().isEmpty()) {
      return outcome;
    }
    List<Integer> leftOut = membership.leftOut();
    long[] rows =
        IntStream.range(0, outcome.rowsByAgent().length + leftOut.size())
            .mapToLong(id -> leftOut.contains(id) ? 0 : outcome.rowsByAgent()[membership.rank(id)])
            .toArray();
    return new Outcome(
        outcome.status(),
        outcome.sparseWeights(),
        outcome.labels(),
        outcome.indexBase(),
        outcome.objective(),
        outcome.gap(),
        outcome.rounds(),
        outcome.bytesSent(),
        outcome.rowGradients(),
        rows,
        outcome.parameters(),
        outcome.constants(),
        outcome.tables(),
        ImmutableMap.<String, String>builder()
            .putAll(outcome.texts())
            .put(LEFT_OUT, leftOut.stream().map(String::valueOf).collect(joining(",")))
            .buildOrThrow(),
        Stream.concat(
                membership.deadLinks().stream().map(Regrouping::note), outcome.notes().stream())
            .toList(),
        outcome.trace());
  }

  /** The agents whose rows the outcome does not cover, ascending. */
  public static List<Integer> leftOut(Outcome outcome) {
    return Splitter.on(',')
        .omitEmptyStrings()
        .splitToStream(outcome.texts().getOrDefault(LEFT_OUT, ""))
        .map(Integer::valueOf)
        .toList();
  }

  /** What a reader must know before anything else, if the outcome does not cover all agents. */
  public static Optional<String> caveat(Outcome outcome) {
    List<Integer> leftOut = leftOut(outcome);
    int all = outcome.rowsByAgent().length;
    return leftOut.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "Left out: "
                + (leftOut.size() == 1 ? "agent " : "agents ")
                + leftOut.stream().map(String::valueOf).collect(joining(", "))
                + ". The result is for the rows of the other "
                + (all - leftOut.size())
                + " of "
                + all
                + " agents.");
  }

  /** Sentences for the user, the same on every member. */
  public static List<String> notes(Membership membership) {
    return Stream.concat(
            membership.leftOut().stream().map(Regrouping::note),
            membership.deadLinks().stream().map(Regrouping::note))
        .toList();
  }

  public static String note(int leftOut) {
    return "Agent " + leftOut + " was lost, and the others went on without its rows.";
  }

  private static String note(Cut link) {
    return "The link between agents "
        + Math.min(link.lost(), link.other())
        + " and "
        + Math.max(link.lost(), link.other())
        + " was dead, and the job went on without it.";
  }
}
