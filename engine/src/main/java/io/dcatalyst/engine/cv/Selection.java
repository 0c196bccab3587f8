package io.dcatalyst.engine.cv;

import io.dcatalyst.engine.prepare.Strengths;
import java.util.List;
import java.util.Map;

/**
 * What cross-validation found; the same on all agents.
 *
 * @param start where the refit should begin, on the user's scale
 * @param tables the columns {@code cv.*}, each with a number per candidate
 */
public record Selection(
    Strengths best, double[] start, Map<String, double[]> tables, List<String> notes) {}
