package io.dcatalyst.common.shard;

import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.common.shard.PackedRows.Part;
import java.util.Arrays;

/**
 * The weights and steps of {@link RowSweeps}, by place. After the features comes the intercept,
 * which stays 0 as long as it is given no value and no step.
 */
interface PackedModel {
  static PackedModel of(int features, int outputs) {
    return outputs == 1 ? new OneOutput(features) : new ManyOutputs(features, outputs);
  }

  void setSteps(double[] steps);

  void set(int place, double[] from, int at, double factor);

  void get(int place, double[] to, int at, double factor);

  double squaredNorm(int places);

  /** Writes a row's products. */
  void read(Part part, int row, double[] out, int at);

  void move(Part part, int row, double[] factors, int at);

  /** Keeps each weight beside its step, so that an entry costs one cache line. */
  final class OneOutput implements PackedModel {
    private final double[] pairs;
    private final int intercept;

    OneOutput(int features) {
      intercept = 2 * features;
      pairs = new double[intercept + 2];
    }

    @Override
    public void setSteps(double[] steps) {
      for (int place = 0; place < steps.length; place++) {
        pairs[2 * place + 1] = steps[place];
      }
    }

    @Override
    public void set(int place, double[] from, int at, double factor) {
      pairs[2 * place] = factor * from[at];
    }

    @Override
    public void get(int place, double[] to, int at, double factor) {
      to[at] = factor * pairs[2 * place];
    }

    @Override
    public double squaredNorm(int places) {
      double sum = 0;
      for (int at = 0; at < 2 * places; at += 2) {
        sum += pairs[at] * pairs[at] / pairs[at + 1];
      }
      return sum;
    }

    @Override
    public void read(Part part, int row, double[] out, int at) {
      int from = part.starts()[row];
      int to = part.starts()[row + 1];
      double[] values = part.values();
      out[at] =
          pairs[intercept]
              + (values == null
                  ? gather(part.places(), from, to)
                  : dot(part.places(), values, from, to));
    }

    @Override
    public void move(Part part, int row, double[] factors, int at) {
      int from = part.starts()[row];
      int to = part.starts()[row + 1];
      double[] values = part.values();
      pairs[intercept] += factors[at] * pairs[intercept + 1];
      if (values == null) {
        scatter(factors[at], part.places(), from, to);
      } else {
        add(factors[at], part.places(), values, from, to);
      }
    }

    private double gather(int[] places, int from, int to) {
      double even = 0;
      double odd = 0;
      int k = from;
      for (; k < to - 1; k += 2) {
        even += pairs[2 * places[k]];
        odd += pairs[2 * places[k + 1]];
      }
      return k < to ? even + odd + pairs[2 * places[k]] : even + odd;
    }

    private double dot(int[] places, double[] values, int from, int to) {
      double even = 0;
      double odd = 0;
      int k = from;
      for (; k < to - 1; k += 2) {
        even += values[k] * pairs[2 * places[k]];
        odd += values[k + 1] * pairs[2 * places[k + 1]];
      }
      return k < to ? even + odd + values[k] * pairs[2 * places[k]] : even + odd;
    }

    private void scatter(double factor, int[] places, int from, int to) {
      for (int k = from; k < to; k++) {
        int at = 2 * places[k];
        pairs[at] += factor * pairs[at + 1];
      }
    }

    private void add(double factor, int[] places, double[] values, int from, int to) {
      for (int k = from; k < to; k++) {
        int at = 2 * places[k];
        pairs[at] += factor * values[k] * pairs[at + 1];
      }
    }
  }

  /** A feature's weights lie side by side, for vector instructions. */
  final class ManyOutputs implements PackedModel {
    private final int features;
    private final int outputs;
    private final double[] weights;
    private final double[] steps;
    private final RowEntries entries = new RowEntries();

    ManyOutputs(int features, int outputs) {
      this.features = features;
      this.outputs = outputs;
      weights = new double[(features + 1) * outputs];
      steps = new double[features + 1];
    }

    @Override
    public void setSteps(double[] given) {
      System.arraycopy(given, 0, steps, 0, given.length);
    }

    @Override
    public void set(int place, double[] from, int at, double factor) {
      for (int k = 0; k < outputs; k++) {
        weights[place * outputs + k] = factor * from[at + k];
      }
    }

    @Override
    public void get(int place, double[] to, int at, double factor) {
      for (int k = 0; k < outputs; k++) {
        to[at + k] = factor * weights[place * outputs + k];
      }
    }

    @Override
    public double squaredNorm(int places) {
      double sum = 0;
      for (int place = 0, at = 0; place < places; place++, at += outputs) {
        sum += Kernels.dot(weights, at, weights, at, outputs) / steps[place];
      }
      return sum;
    }

    private void load(Part part, int row) {
      int from = part.starts()[row];
      int count = part.starts()[row + 1] - from;
      double[] values = part.values();
      entries.reserve(count + 1);
      System.arraycopy(part.places(), from, entries.features, 0, count);
      if (values == null) {
        Arrays.fill(entries.values, 0, count, 1);
      } else {
        System.arraycopy(values, from, entries.values, 0, count);
      }
      entries.features[count] = features;
      entries.values[count] = 1;
      entries.count = count + 1;
    }

    @Override
    public void read(Part part, int row, double[] out, int at) {
      load(part, row);
      Kernels.sumRows(entries.values, entries.features, entries.count, weights, outputs, out, at);
    }

    @Override
    public void move(Part part, int row, double[] factors, int at) {
      load(part, row);
      for (int k = 0; k < entries.count; k++) {
        entries.values[k] *= steps[entries.features[k]];
      }
      Kernels.addToRows(
          entries.values, entries.features, entries.count, factors, at, outputs, weights);
    }
  }
}
