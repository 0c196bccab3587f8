package io.dcatalyst.engine.host;

/**
 * The state of a job after an outer iteration.
 *
 * @param bytesSent by this agent
 * @param rowGradients single-row gradients computed by this agent
 * @param objective the latest value known, or NaN
 * @param gap the latest relative bound or estimate of one, or NaN
 */
public record Progress(
    long iteration,
    long rounds,
    long bytesSent,
    long rowGradients,
    double seconds,
    double objective,
    double gap) {}
