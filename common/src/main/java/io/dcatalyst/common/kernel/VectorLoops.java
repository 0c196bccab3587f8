package io.dcatalyst.common.kernel;

import java.util.stream.IntStream;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** The SIMD loops. Their order of additions is fixed, so a machine always gives the same bits. */
final class VectorLoops implements Loops {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();

  /** Masks the lanes in which a vector overlaps the one before it. */
  private static final double[] ZEROS_THEN_ONES =
      IntStream.range(0, 2 * LANES).mapToDouble(i -> i < LANES ? 0 : 1).toArray();

  @Override
  public int lanes() {
    return LANES;
  }

  /** Two lanes on x86 mean a processor without fused multiply-add, which Java then emulates. */
  static boolean worthwhile() {
    return (LANES >= 4 && PANEL % (2 * LANES) == 0)
        || (LANES == 2 && "aarch64".equals(System.getProperty("os.arch")));
  }

  private static DoubleVector load(double[] array, int at) {
    return DoubleVector.fromArray(SPECIES, array, at);
  }

  /** Not {@code reduceLanes}, whose order changes once the JIT has compiled it. */
  private static double addLanes(DoubleVector v) {
    double sum = v.lane(0) + v.lane(1);
    if (LANES >= 4) {
      sum += v.lane(2) + v.lane(3);
    }
    if (LANES >= 8) {
      sum += (v.lane(4) + v.lane(5)) + (v.lane(6) + v.lane(7));
    }
    for (int lane = 8; lane < LANES; lane++) {
      sum += v.lane(lane);
    }
    return sum;
  }

  @Override
  public double dot(double[] a, int aAt, double[] b, int bAt, int n) {
    DoubleVector even = DoubleVector.zero(SPECIES);
    DoubleVector odd = even;
    int i = 0;
    for (; i <= n - 2 * LANES; i += 2 * LANES) {
      even = load(a, aAt + i).fma(load(b, bAt + i), even);
      odd = load(a, aAt + i + LANES).fma(load(b, bAt + i + LANES), odd);
    }
    double sum = addLanes(even.add(odd));
    for (; i < n; i++) {
      sum += a[aAt + i] * b[bAt + i];
    }
    return sum;
  }

  @Override
  public void axpy(double alpha, double[] x, int xAt, double[] y, int yAt, int n) {
    DoubleVector factor = DoubleVector.broadcast(SPECIES, alpha);
    int i = 0;
    for (; i <= n - LANES; i += LANES) {
      load(x, xAt + i).fma(factor, load(y, yAt + i)).intoArray(y, yAt + i);
    }
    for (; i < n; i++) {
      y[yAt + i] += alpha * x[xAt + i];
    }
  }

  @Override
  public void dot4(
      double[] a, int aAt, int stride, double[] b, int bAt, int n, double[] out, int outAt) {
    DoubleVector s0 = DoubleVector.zero(SPECIES);
    DoubleVector s1 = s0;
    DoubleVector s2 = s0;
    DoubleVector s3 = s0;
    int i = 0;
    for (; i <= n - LANES; i += LANES) {
      DoubleVector shared = load(b, bAt + i);
      s0 = load(a, aAt + i).fma(shared, s0);
      s1 = load(a, aAt + stride + i).fma(shared, s1);
      s2 = load(a, aAt + 2 * stride + i).fma(shared, s2);
      s3 = load(a, aAt + 3 * stride + i).fma(shared, s3);
    }
    out[outAt] = addLanes(s0);
    out[outAt + 1] = addLanes(s1);
    out[outAt + 2] = addLanes(s2);
    out[outAt + 3] = addLanes(s3);
    for (; i < n; i++) {
      double shared = b[bAt + i];
      out[outAt] += a[aAt + i] * shared;
      out[outAt + 1] += a[aAt + stride + i] * shared;
      out[outAt + 2] += a[aAt + 2 * stride + i] * shared;
      out[outAt + 3] += a[aAt + 3 * stride + i] * shared;
    }
  }

  @Override
  public void timesPanel(double[] a, int[] starts, double[] panel, int n, double[] out) {
    int at0 = starts[0];
    int at1 = starts[1];
    int at2 = starts[2];
    int at3 = starts[3];
    for (int column = 0; column < PANEL; column += 2 * LANES) {
      DoubleVector zero = DoubleVector.zero(SPECIES);
      DoubleVector left0 = zero;
      DoubleVector right0 = zero;
      DoubleVector left1 = zero;
      DoubleVector right1 = zero;
      DoubleVector left2 = zero;
      DoubleVector right2 = zero;
      DoubleVector left3 = zero;
      DoubleVector right3 = zero;
      for (int k = 0; k < n; k++) {
        DoubleVector left = load(panel, k * PANEL + column);
        DoubleVector right = load(panel, k * PANEL + column + LANES);
        DoubleVector a0 = DoubleVector.broadcast(SPECIES, a[at0 + k]);
        left0 = left.fma(a0, left0);
        right0 = right.fma(a0, right0);
        DoubleVector a1 = DoubleVector.broadcast(SPECIES, a[at1 + k]);
        left1 = left.fma(a1, left1);
        right1 = right.fma(a1, right1);
        DoubleVector a2 = DoubleVector.broadcast(SPECIES, a[at2 + k]);
        left2 = left.fma(a2, left2);
        right2 = right.fma(a2, right2);
        DoubleVector a3 = DoubleVector.broadcast(SPECIES, a[at3 + k]);
        left3 = left.fma(a3, left3);
        right3 = right.fma(a3, right3);
      }
      left0.intoArray(out, column);
      right0.intoArray(out, column + LANES);
      left1.intoArray(out, PANEL + column);
      right1.intoArray(out, PANEL + column + LANES);
      left2.intoArray(out, 2 * PANEL + column);
      right2.intoArray(out, 2 * PANEL + column + LANES);
      left3.intoArray(out, 3 * PANEL + column);
      right3.intoArray(out, 3 * PANEL + column + LANES);
    }
  }

  @Override
  public void sumRows(
      double[] alphas, int[] rows, int count, double[] x, int n, double[] out, int outAt) {
    // Two vectors at a time. The last overlaps the one before it, rather than leave a scalar tail.
    for (int next = 0; next < n; next += 2 * LANES) {
      int left = Math.min(next, n - LANES);
      int right = Math.min(next + LANES, n - LANES);
      DoubleVector leftSum = DoubleVector.zero(SPECIES);
      DoubleVector rightSum = leftSum;
      for (int j = 0; j < count; j++) {
        DoubleVector alpha = DoubleVector.broadcast(SPECIES, alphas[j]);
        leftSum = load(x, rows[j] * n + left).mul(alpha).add(leftSum);
        rightSum = load(x, rows[j] * n + right).mul(alpha).add(rightSum);
      }
      leftSum.intoArray(out, outAt + left);
      rightSum.intoArray(out, outAt + right);
    }
  }

  @Override
  public void addToRows(
      double[] alphas, int[] rows, int count, double[] x, int xAt, int n, double[] y) {
    for (int next = 0; next < n; next += LANES) {
      int i = Math.min(next, n - LANES);
      DoubleVector factors = load(x, xAt + i).mul(load(ZEROS_THEN_ONES, LANES - (next - i)));
      for (int j = 0; j < count; j++) {
        int at = rows[j] * n + i;
        factors.mul(alphas[j]).add(load(y, at)).intoArray(y, at);
      }
    }
  }

  @Override
  public void axpy4(
      double[] alphas,
      int at,
      double[] x,
      int x0,
      int x1,
      int x2,
      int x3,
      double[] y,
      int yAt,
      int n) {
    double a0 = alphas[at];
    double a1 = alphas[at + 1];
    double a2 = alphas[at + 2];
    double a3 = alphas[at + 3];
    DoubleVector f0 = DoubleVector.broadcast(SPECIES, a0);
    DoubleVector f1 = DoubleVector.broadcast(SPECIES, a1);
    DoubleVector f2 = DoubleVector.broadcast(SPECIES, a2);
    DoubleVector f3 = DoubleVector.broadcast(SPECIES, a3);
    int i = 0;
    for (; i <= n - LANES; i += LANES) {
      DoubleVector sum = load(x, x0 + i).fma(f0, load(y, yAt + i));
      sum = load(x, x1 + i).fma(f1, sum);
      sum = load(x, x2 + i).fma(f2, sum);
      load(x, x3 + i).fma(f3, sum).intoArray(y, yAt + i);
    }
    for (; i < n; i++) {
      y[yAt + i] += a0 * x[x0 + i] + a1 * x[x1 + i] + a2 * x[x2 + i] + a3 * x[x3 + i];
    }
  }
}
