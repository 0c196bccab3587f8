package io.dcatalyst.common.kernel;

/** The fallback for JVMs and processors without usable SIMD. */
final class ScalarLoops implements Loops {
  @Override
  public int lanes() {
    return 1;
  }

  @Override
  public double dot(double[] a, int aAt, double[] b, int bAt, int n) {
    // Two sums, so that one addition need not wait for the one before.
    double even = 0;
    double odd = 0;
    int i = 0;
    for (; i + 1 < n; i += 2) {
      even += a[aAt + i] * b[bAt + i];
      odd += a[aAt + i + 1] * b[bAt + i + 1];
    }
    return i < n ? even + odd + a[aAt + i] * b[bAt + i] : even + odd;
  }

  @Override
  public void axpy(double alpha, double[] x, int xAt, double[] y, int yAt, int n) {
    for (int i = 0; i < n; i++) {
      y[yAt + i] += alpha * x[xAt + i];
    }
  }

  @Override
  public void dot4(
      double[] a, int aAt, int stride, double[] b, int bAt, int n, double[] out, int outAt) {
    for (int row = 0; row < 4; row++) {
      out[outAt + row] = dot(a, aAt + row * stride, b, bAt, n);
    }
  }

  @Override
  public void timesPanel(double[] a, int[] starts, double[] panel, int n, double[] out) {
    for (int column = 0; column < PANEL; column++) {
      double s0 = 0;
      double s1 = 0;
      double s2 = 0;
      double s3 = 0;
      for (int k = 0; k < n; k++) {
        double shared = panel[k * PANEL + column];
        s0 += a[starts[0] + k] * shared;
        s1 += a[starts[1] + k] * shared;
        s2 += a[starts[2] + k] * shared;
        s3 += a[starts[3] + k] * shared;
      }
      out[column] = s0;
      out[PANEL + column] = s1;
      out[2 * PANEL + column] = s2;
      out[3 * PANEL + column] = s3;
    }
  }

  @Override
  public void sumRows(
      double[] alphas, int[] rows, int count, double[] x, int n, double[] out, int outAt) {
    for (int i = 0; i < n; i++) {
      double sum = 0;
      for (int j = 0; j < count; j++) {
        sum += alphas[j] * x[rows[j] * n + i];
      }
      out[outAt + i] = sum;
    }
  }

  @Override
  public void addToRows(
      double[] alphas, int[] rows, int count, double[] x, int xAt, int n, double[] y) {
    for (int i = 0; i < n; i++) {
      double factor = x[xAt + i];
      for (int j = 0; j < count; j++) {
        y[rows[j] * n + i] += alphas[j] * factor;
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
    for (int i = 0; i < n; i++) {
      y[yAt + i] += a0 * x[x0 + i] + a1 * x[x1 + i] + a2 * x[x2 + i] + a3 * x[x3 + i];
    }
  }
}
