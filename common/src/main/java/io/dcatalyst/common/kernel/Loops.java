package io.dcatalyst.common.kernel;

/** The loops that have both a SIMD and a scalar form. {@link Kernels} documents them. */
interface Loops {
  /** The width of {@link #timesPanel}: two vectors of 512 bits. */
  int PANEL = 16;

  int lanes();

  double dot(double[] a, int aAt, double[] b, int bAt, int n);

  void axpy(double alpha, double[] x, int xAt, double[] y, int yAt, int n);

  void dot4(double[] a, int aAt, int stride, double[] b, int bAt, int n, double[] out, int outAt);

  void timesPanel(double[] a, int[] starts, double[] panel, int n, double[] out);

  void sumRows(double[] alphas, int[] rows, int count, double[] x, int n, double[] out, int outAt);

  void addToRows(double[] alphas, int[] rows, int count, double[] x, int xAt, int n, double[] y);

  void axpy4(
      double[] alphas,
      int at,
      double[] x,
      int x0,
      int x1,
      int x2,
      int x3,
      double[] y,
      int yAt,
      int n);
}
