package io.dcatalyst.common.data;

import java.util.List;

/**
 * What was dealt out.
 *
 * @param fingerprint see {@link Fingerprint}
 * @param notes sentences for the user
 */
public record DataSummary(long rows, long[] rowsByAgent, String fingerprint, List<String> notes) {}
