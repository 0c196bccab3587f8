package io.dcatalyst.launcher.run;

import io.dcatalyst.engine.host.Outcome;
import io.dcatalyst.engine.host.Progress;
import java.util.List;
import java.util.stream.Stream;

/**
 * What a launcher collects from the agents of a finished job.
 *
 * @param outcome one agent's, with the weights
 * @param trace with the bytes and row gradients of all agents together
 * @param notes about faults
 */
public record CollectedResult(
    Outcome outcome, List<AgentReport> agents, List<Progress> trace, List<String> notes) {
  public CollectedResult withNote(String note) {
    return new CollectedResult(
        outcome, agents, trace, Stream.concat(notes.stream(), Stream.of(note)).toList());
  }
}
