package io.dcatalyst.common.shard;

import io.dcatalyst.common.kernel.Cholesky;
import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.common.kernel.PanelProducts;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Weighted sums of rows' outer products, as packed lower triangles: the blocks of a Hessian. */
public final class Gram {
  /** Rows that are long enough wait in a dense panel, which is then added with SIMD. */
  private static final int PANEL = Long.SIZE;

  /** Between these sizes, a full panel is multiplied out whole, zeros and all. */
  private static final int LEAST_TILED = 24;

  private static final int LEAST_THREADED = 128;

  private static final int LEAST_REORDERED = 400;

  private final int size;
  private final double[] packed;
  private final int thread;
  private final int threads;
  private final double[] panel;
  private final double[] weights = new double[PANEL];
  private final double[] factors = new double[PANEL];
  private final int[] starts = new int[PANEL];

  /** For each column, a bit for each row of the panel that has an entry there. */
  private final long[] users;

  private final @Nullable PanelProducts tiles;

  private int waiting;

  /** An empty sum, for rows that are made on the way. */
  public Gram(int size) {
    this(size, new double[Cholesky.rowStart(size)], 0, 1);
  }

  /** Each thread owns every {@code threads}-th row of the sum, so their number changes no bit. */
  private Gram(int size, double[] packed, int thread, int threads) {
    this.size = size;
    this.packed = packed;
    this.thread = thread;
    this.threads = threads;
    panel = new double[PANEL * size];
    users = new long[size];
    tiles = size >= LEAST_TILED && size < LEAST_THREADED ? new PanelProducts(size, PANEL) : null;
  }

  /** Σ_j weight(j)·a_j a_jᵀ on some columns, which are ascending. */
  public static double[] of(RowView matrix, int[] columns, IntToDoubleFunction weight) {
    int[] slots = new int[matrix.layout().columns()];
    Arrays.fill(slots, -1);
    for (int slot = 0; slot < columns.length; slot++) {
      slots[columns[slot]] = slot;
    }
    if (columns.length < LEAST_REORDERED) {
      boolean all = columns.length == slots.length;
      return sum(matrix, columns.length, weight, (j, row, spare) -> all ? row : select(row, slots));
    }
    // An entry costs as much as its column's position, so the busiest columns go first.
    int[] order = busiestFirst(matrix, columns);
    for (int slot = 0; slot < columns.length; slot++) {
      slots[columns[order[slot]]] = slot;
    }
    double[] reordered = sum(matrix, columns.length, weight, (j, row, spare) -> select(row, slots));
    double[] packed = new double[reordered.length];
    for (int i = 0, at = 0; i < order.length; i++) {
      for (int j = 0; j <= i; j++) {
        packed[position(order[i], order[j])] = reordered[at++];
      }
    }
    return packed;
  }

  private static int position(int i, int j) {
    return Cholesky.rowStart(Math.max(i, j)) + Math.min(i, j);
  }

  /** Positions in {@code columns}, by how often a sample of the rows uses them. */
  private static int[] busiestFirst(RowView matrix, int[] columns) {
    int[] uses = new int[matrix.layout().columns()];
    RowEntries row = new RowEntries();
    for (int j = 0; j < matrix.rows(); j += 1 + matrix.rows() / 512) {
      matrix.read(j, row);
      for (int e = 0; e < row.count; e++) {
        uses[row.features[e]]++;
      }
    }
    long[] keys = new long[columns.length];
    Arrays.setAll(keys, slot -> ((long) -uses[columns[slot]] << 32) | slot);
    Arrays.sort(keys);
    return Arrays.stream(keys).mapToInt(key -> (int) key).toArray();
  }

  /** Σ_j weight(j)·v_j v_jᵀ, where v_j is row j times each of its factors, laid out as a model. */
  public static double[] ofProducts(RowView matrix, double[] factors, IntToDoubleFunction weight) {
    int outputs = matrix.layout().outputs();
    return sum(
        matrix,
        matrix.layout().dimension(),
        weight,
        (j, row, product) -> {
          product.reserve(row.count * outputs);
          product.count = 0;
          for (int e = 0; e < row.count; e++) {
            for (int k = 0; k < outputs; k++) {
              if (factors[j * outputs + k] != 0) {
                product.features[product.count] = row.features[e] * outputs + k;
                product.values[product.count++] = row.values[e] * factors[j * outputs + k];
              }
            }
          }
          return product;
        });
  }

  private interface RowMap {
    RowEntries apply(int j, RowEntries row, RowEntries spare);
  }

  private static double[] sum(RowView matrix, int size, IntToDoubleFunction weight, RowMap map) {
    double[] packed = new double[Cholesky.rowStart(size)];
    int threads = size < LEAST_THREADED ? 1 : Math.min(8, matrix.workers().threads());
    matrix
        .workers()
        .run(
            threads,
            thread -> {
              Gram gram = new Gram(size, packed, thread, threads);
              RowEntries row = new RowEntries();
              RowEntries spare = new RowEntries();
              for (int j = 0; j < matrix.rows(); j++) {
                double rowWeight = weight.applyAsDouble(j);
                if (rowWeight != 0) {
                  matrix.read(j, row);
                  gram.add(map.apply(j, row, spare), rowWeight);
                }
              }
              gram.flush();
            });
    return packed;
  }

  private static RowEntries select(RowEntries row, int[] slots) {
    int kept = 0;
    for (int e = 0; e < row.count; e++) {
      int slot = slots[row.features[e]];
      if (slot >= 0) {
        row.features[kept] = slot;
        row.values[kept++] = row.values[e];
      }
    }
    row.count = kept;
    return row;
  }

  /** Adds a row that is written out in full. */
  public void add(double[] row, double weight) {
    if (weight != 0) {
      System.arraycopy(row, 0, panel, waiting * size, size);
      for (int i = 0; i < size; i++) {
        users[i] |= row[i] == 0 ? 0 : 1L << waiting;
      }
      weights[waiting++] = weight;
      if (waiting == PANEL) {
        flush();
      }
    }
  }

  /** The sum so far. */
  public double[] packed() {
    flush();
    return packed;
  }

  /** The entries may come in any order, which this changes. */
  public void add(RowEntries row, double weight) {
    if (row.count < 24 + size / 24) {
      scatter(row, weight);
    } else {
      enqueue(row, weight);
      if (waiting == PANEL) {
        flush();
      }
    }
  }

  private boolean owns(int i) {
    return threads == 1 || i % threads == thread;
  }

  private void scatter(RowEntries row, double weight) {
    int[] features = row.features;
    double[] values = row.values;
    sort(features, values, row.count);
    for (int e = 0; e < row.count; e++) {
      if (owns(features[e])) {
        int start = Cholesky.rowStart(features[e]);
        double factor = weight * values[e];
        for (int other = 0; other <= e; other++) {
          packed[start + features[other]] += factor * values[other];
        }
      }
    }
  }

  /** By insertion, since these rows are short and mostly in order already. */
  private static void sort(int[] features, double[] values, int count) {
    for (int e = 1; e < count; e++) {
      int feature = features[e];
      double value = values[e];
      int at = e;
      for (; at > 0 && features[at - 1] > feature; at--) {
        features[at] = features[at - 1];
        values[at] = values[at - 1];
      }
      features[at] = feature;
      values[at] = value;
    }
  }

  private void enqueue(RowEntries row, double weight) {
    int start = waiting * size;
    long bit = 1L << waiting;
    weights[waiting++] = weight;
    Arrays.fill(panel, start, start + size, 0);
    int[] features = row.features;
    double[] values = row.values;
    for (int e = 0; e < row.count; e++) {
      panel[start + features[e]] = values[e];
      users[features[e]] |= bit;
    }
  }

  private void flush() {
    if (tiles != null && waiting == PANEL) {
      tiles.add(panel, weights, packed);
    } else {
      for (int i = thread; i < size; i += threads) {
        addPanelTo(i);
      }
    }
    Arrays.fill(users, 0);
    waiting = 0;
  }

  private void addPanelTo(int i) {
    int count = 0;
    for (long rest = users[i]; rest != 0; rest &= rest - 1) {
      int row = Long.numberOfTrailingZeros(rest);
      starts[count] = row * size;
      factors[count++] = weights[row] * panel[row * size + i];
    }
    // Rows are added four at a time, and a row of padding costs less than a pass of its own.
    for (; count % 4 != 0; count++) {
      starts[count] = starts[0];
      factors[count] = 0;
    }
    Kernels.addRows(factors, starts, count, panel, packed, Cholesky.rowStart(i), i + 1);
  }
}
