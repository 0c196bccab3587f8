package io.dcatalyst.common.data;

/**
 * Some rows in compressed sparse form, never changed once built. All arrays have their exact
 * length.
 *
 * @param labels one per row, as the user wrote them
 * @param starts row j has the entries from {@code starts[j]} up to {@code starts[j + 1]}
 * @param indices ascending within a row, and as the user wrote them: the run chooses its index base
 *     later, for all shards at once
 * @param values finite; explicit zeros stay, since their indices count towards the width
 */
public record RowBlock(double[] labels, int[] starts, int[] indices, double[] values) {
  public int rows() {
    return labels.length;
  }
}
