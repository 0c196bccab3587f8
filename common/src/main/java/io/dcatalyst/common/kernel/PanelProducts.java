package io.dcatalyst.common.kernel;

/**
 * Adds the outer products of a panel of short rows to a packed lower triangle, in tiles that stay
 * in registers. Row by row, so narrow a triangle would leave vector instructions little to do.
 */
public final class PanelProducts {
  private static final int TILE_ROWS = 4;
  private static final int TILE_COLUMNS = Loops.PANEL;

  private final int size;
  private final int rows;

  /** The weighted panel, transposed. */
  private final double[] transposed;

  private final double[] strip;
  private final int[] starts = new int[TILE_ROWS];
  private final double[] tile = new double[TILE_ROWS * TILE_COLUMNS];

  /** For panels of so many rows of this size. */
  public PanelProducts(int size, int rows) {
    this.size = size;
    this.rows = rows;
    transposed = new double[(size + TILE_ROWS) * rows];
    strip = new double[rows * TILE_COLUMNS];
  }

  /** packed += Σ_j weights_j·a_j a_jᵀ, for the rows a_j that follow each other in the panel. */
  public void add(double[] panel, double[] weights, double[] packed) {
    for (int j = 0; j < rows; j++) {
      transpose(panel, j, weights[j]);
    }
    for (int left = 0; left < size; left += TILE_COLUMNS) {
      // The columns beyond the last keep old numbers, whose products are not used.
      int width = Math.min(TILE_COLUMNS, size - left);
      for (int j = 0; j < rows; j++) {
        System.arraycopy(panel, j * size + left, strip, j * TILE_COLUMNS, width);
      }
      for (int top = left; top < size; top += TILE_ROWS) {
        addTile(top, left, packed);
      }
    }
  }

  private void transpose(double[] panel, int j, double weight) {
    for (int i = 0; i < size; i++) {
      transposed[i * rows + j] = weight * panel[j * size + i];
    }
  }

  private void addTile(int top, int left, double[] packed) {
    for (int r = 0; r < TILE_ROWS; r++) {
      starts[r] = (top + r) * rows;
    }
    Kernels.timesPanel(transposed, starts, strip, rows, tile);
    for (int i = top; i < Math.min(size, top + TILE_ROWS); i++) {
      int at = Cholesky.rowStart(i) + left;
      int count = Math.min(TILE_COLUMNS, i + 1 - left);
      for (int c = 0; c < count; c++) {
        packed[at + c] += tile[(i - top) * TILE_COLUMNS + c];
      }
    }
  }
}
