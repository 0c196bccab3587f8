package io.dcatalyst.launcher.report;

import io.dcatalyst.common.graph.Topology;
import io.dcatalyst.common.model.Model;
import io.dcatalyst.engine.host.Outcome;
import io.dcatalyst.launcher.predict.Scores;
import java.util.List;
import java.util.Optional;

/**
 * What a report tells of.
 *
 * @param command the words of the command that repeats the run, unquoted
 * @param waitedSeconds how long each agent waited for its neighbours; empty if that is not known
 * @param notes sentences for the user; those of the outcome and the scores are added to them
 */
public record RunReport(
    String dataName,
    String algorithm,
    List<String> command,
    Outcome outcome,
    Model model,
    Topology topology,
    double[] waitedSeconds,
    double totalSeconds,
    Optional<Scores> test,
    List<String> notes) {}
