package io.dcatalyst.common.kernel;

/**
 * Dense vector arithmetic. The last bits of a result depend on the processor's SIMD width, so a
 * decision that all agents must share may not rest on these.
 */
public final class Kernels {
  /** Passes over rows that are shorter than this use plain loops, which win there. */
  private static final int SHORT = 24;

  /**
   * Single vectors use SIMD from this length. Loading and compiling the Vector API takes a JVM most
   * of a second, which a narrow model would never win back.
   */
  static final int LONG = 320;

  private static final Loops SCALAR = new ScalarLoops();

  /** Loaded at the first long vector. */
  private static final class Best {
    static final Loops LOOPS = Simd.choose();
  }

  private Kernels() {}

  public static double dot(double[] a, double[] b) {
    return dot(a, 0, b, 0, a.length);
  }

  public static double dot(double[] a, int aAt, double[] b, int bAt, int n) {
    return n < LONG ? SCALAR.dot(a, aAt, b, bAt, n) : Best.LOOPS.dot(a, aAt, b, bAt, n);
  }

  /** The same bits on every machine, unlike the rest of this class. */
  public static double reproducibleDot(double[] a, double[] b) {
    return reproducibleDot(a, b, 0, a.length);
  }

  /** Of the parts from {@code from} up to {@code to}. */
  public static double reproducibleDot(double[] a, double[] b, int from, int to) {
    return SCALAR.dot(a, from, b, from, to - from);
  }

  public static double norm(double[] a) {
    return Math.sqrt(dot(a, a));
  }

  /** y += alpha·x. */
  public static void axpy(double alpha, double[] x, double[] y) {
    // The JIT vectorizes this by itself, since both arrays share one index.
    for (int i = 0; i < y.length; i++) {
      y[i] += alpha * x[i];
    }
  }

  public static void axpy(double alpha, double[] x, int xAt, double[] y, int yAt, int n) {
    if (n < LONG) {
      SCALAR.axpy(alpha, x, xAt, y, yAt, n);
    } else {
      Best.LOOPS.axpy(alpha, x, xAt, y, yAt, n);
    }
  }

  /** The products of b with four rows of a that lie {@code stride} apart. */
  public static void dot4(
      double[] a, int aAt, int stride, double[] b, int bAt, int n, double[] out, int outAt) {
    if (n < SHORT) {
      SCALAR.dot4(a, aAt, stride, b, bAt, n, out, outAt);
    } else {
      Best.LOOPS.dot4(a, aAt, stride, b, bAt, n, out, outAt);
    }
  }

  /** Multiplies the four rows of a at {@code starts} by n rows of {@link Loops#PANEL} numbers. */
  static void timesPanel(double[] a, int[] starts, double[] panel, int n, double[] out) {
    Best.LOOPS.timesPanel(a, starts, panel, n, out);
  }

  /** Adds to y the first {@code count} rows of x that start at {@code xAts}, times their alphas. */
  public static void addRows(
      double[] alphas, int[] xAts, int count, double[] x, double[] y, int yAt, int n) {
    Loops loops = n < SHORT ? SCALAR : Best.LOOPS;
    int j = 0;
    for (; j + 4 <= count; j += 4) {
      loops.axpy4(alphas, j, x, xAts[j], xAts[j + 1], xAts[j + 2], xAts[j + 3], y, yAt, n);
    }
    for (; j < count; j++) {
      loops.axpy(alphas[j], x, xAts[j], y, yAt, n);
    }
  }

  /**
   * Adds to y the {@code count} rows of length n that follow each other in x, times their alphas.
   */
  public static void addRows(
      double[] alphas, int count, double[] x, int xAt, int n, double[] y, int yAt) {
    Loops loops = n < SHORT ? SCALAR : Best.LOOPS;
    int j = 0;
    for (; j + 4 <= count; j += 4) {
      int at = xAt + j * n;
      loops.axpy4(alphas, j, x, at, at + n, at + 2 * n, at + 3 * n, y, yAt, n);
    }
    for (; j < count; j++) {
      loops.axpy(alphas[j], x, xAt + j * n, y, yAt, n);
    }
  }

  /** Writes the sum of some rows of x, a matrix n wide, times their alphas. */
  public static void sumRows(
      double[] alphas, int[] rows, int count, double[] x, int n, double[] out, int outAt) {
    forWidth(n).sumRows(alphas, rows, count, x, n, out, outAt);
  }

  /** Adds n numbers of x to some rows of y, a matrix n wide, times their alphas. */
  public static void addToRows(
      double[] alphas, int[] rows, int count, double[] x, int xAt, int n, double[] y) {
    forWidth(n).addToRows(alphas, rows, count, x, xAt, n, y);
  }

  private static Loops forWidth(int n) {
    return n >= 4 && n >= Best.LOOPS.lanes() ? Best.LOOPS : SCALAR;
  }

  /** out = alpha·x + beta·y; out may be x or y. */
  public static void combine(double alpha, double[] x, double beta, double[] y, double[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = alpha * x[i] + beta * y[i];
    }
  }

  public static void scale(double alpha, double[] x) {
    for (int i = 0; i < x.length; i++) {
      x[i] *= alpha;
    }
  }

  public static void copy(double[] from, double[] to) {
    System.arraycopy(from, 0, to, 0, to.length);
  }
}
