package io.dcatalyst.agent.solver;

import io.dcatalyst.agent.gossip.Peers;
import io.dcatalyst.agent.host.Memory;
import io.dcatalyst.common.problem.Problem;
import io.dcatalyst.common.settings.Settings;

/**
 * What a solver is built from.
 *
 * @param start the first x, the same on all agents and within any constraint; read-only
 * @param rows of all agents together
 * @param entries stored by all agents together, which is what one gradient costs
 * @param memory the solver's own scope
 */
public record SolverContext(
    Problem problem,
    double[] start,
    long rows,
    long entries,
    Settings settings,
    Peers peers,
    Memory memory,
    Findings findings) {}
