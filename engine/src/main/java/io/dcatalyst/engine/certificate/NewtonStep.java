package io.dcatalyst.engine.certificate;

/**
 * A step that a test worked out.
 *
 * @param longest the length beyond which it would cost the scores their digits
 */
public record NewtonStep(double[] direction, double longest) {}
