package io.dcatalyst.common.frame;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A number or NaN for each row. Each page of rows is in the narrowest type that loses nothing. */
final class PagedNumbers {
  static final PagedNumbers NONE = new PagedNumbers(new Object[0]);

  private static final int PAGE_BITS = 10;
  private static final int PAGE_ROWS = 1 << PAGE_BITS;

  /** Arrays of bytes, shorts, floats or doubles. The least byte or short stands for NaN. */
  private final Object[] pages;

  private PagedNumbers(Object[] pages) {
    this.pages = pages;
  }

  double get(int row) {
    if (row >> PAGE_BITS >= pages.length) {
      return Double.NaN;
    }
    Object page = pages[row >> PAGE_BITS];
    int at = row & (PAGE_ROWS - 1);
    if (page instanceof byte[] bytes) {
      return at >= bytes.length || bytes[at] == Byte.MIN_VALUE ? Double.NaN : bytes[at];
    }
    if (page instanceof double[] doubles) {
      return at >= doubles.length ? Double.NaN : doubles[at];
    }
    if (page instanceof short[] shorts) {
      return at >= shorts.length || shorts[at] == Short.MIN_VALUE ? Double.NaN : shorts[at];
    }
    float[] floats = (float[]) page;
    return at >= floats.length ? Double.NaN : floats[at];
  }

  /** Takes rows in ascending order; those that it is not given are NaN. */
  static final class Builder {
    private final List<Object> pages = new ArrayList<>();
    private double[] open = new double[8];
    private int length;
    private int firstRow;

    void set(int row, double value) {
      if (row - firstRow != length || length == open.length) {
        skipTo(row);
      }
      open[length++] = value;
    }

    private void skipTo(int row) {
      while (row - firstRow >= PAGE_ROWS) {
        closePage();
      }
      int at = row - firstRow;
      if (at >= open.length) {
        open = Arrays.copyOf(open, Math.min(PAGE_ROWS, 2 * at));
      }
      Arrays.fill(open, length, at, Double.NaN);
      length = at;
    }

    private void closePage() {
      pages.add(narrowest());
      firstRow += PAGE_ROWS;
      length = 0;
    }

    private Object narrowest() {
      boolean whole = true;
      int bits = 0;
      for (int i = 0; i < length; i++) {
        double value = open[i];
        if (!Double.isNaN(value)) {
          if ((float) value != value) {
            return Arrays.copyOf(open, length);
          }
          whole &= (short) value == value;
          bits |= Math.abs((int) value);
        }
      }
      if (!whole || bits > Short.MAX_VALUE) {
        return floats();
      }
      return bits > Byte.MAX_VALUE ? shorts() : bytes();
    }

    private byte[] bytes() {
      byte[] page = new byte[length];
      for (int i = 0; i < length; i++) {
        page[i] = Double.isNaN(open[i]) ? Byte.MIN_VALUE : (byte) open[i];
      }
      return page;
    }

    private short[] shorts() {
      short[] page = new short[length];
      for (int i = 0; i < length; i++) {
        page[i] = Double.isNaN(open[i]) ? Short.MIN_VALUE : (short) open[i];
      }
      return page;
    }

    private float[] floats() {
      float[] page = new float[length];
      for (int i = 0; i < length; i++) {
        page[i] = (float) open[i];
      }
      return page;
    }

    PagedNumbers build() {
      closePage();
      return new PagedNumbers(pages.toArray());
    }
  }
}
