package io.dcatalyst.launcher.run;

import java.util.List;
import java.util.Map;

/**
 * What one agent did. Times and checkpoints count from its last restart.
 *
 * @param peers the agents whose messages it has really had
 * @param waitedSeconds the time in which it could not go on for want of a message
 * @param waitedSecondsFor the same by neighbour; it may wait for several at once
 */
public record AgentReport(
    int id,
    long pid,
    long rows,
    List<Integer> peers,
    int restarts,
    long bytesSent,
    long rowGradients,
    double waitedSeconds,
    Map<Integer, Double> waitedSecondsFor,
    long checkpoints,
    double checkpointSeconds) {}
