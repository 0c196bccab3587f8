package io.dcatalyst.agent.job;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.data.LibsvmReader;
import io.dcatalyst.common.data.RowBlock;
import io.dcatalyst.common.frame.Legend;
import io.dcatalyst.proto.Rows;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Blocks of rows on the wire and on the disk, in the narrowest types that lose nothing. */
public final class RowCodec {
  private RowCodec() {}

  public static Rows encode(Legend legend) {
    return Rows.newBuilder().setLegend(legend.encode()).build();
  }

  public static Rows encode(RowBlock block) {
    Rows.Builder rows =
        Rows.newBuilder()
            .setLabels(doubles(block.labels()))
            .setStarts(ints(block.starts()))
            .setIndices(indices(block));
    if (allOnes(block.values())) {
      return rows.build();
    }
    ValueDictionary dictionary = ValueDictionary.of(block.values());
    if (dictionary == null) {
      return rows.setValues(values(block.values())).build();
    }
    return rows.setPalette(doubles(dictionary.table()))
        .setValues(UnsafeByteOperations.unsafeWrap(dictionary.codes()))
        .build();
  }

  /** Throws {@link InputException} unless the result is all that {@link RowBlock} promises. */
  public static RowBlock decode(Rows rows) {
    double[] labels = new double[rows.getLabels().size() / Double.BYTES];
    int[] starts = new int[labels.length + 1];
    require(rows.getStarts().size() == (long) starts.length * Integer.BYTES);
    view(rows.getLabels()).asDoubleBuffer().get(labels);
    view(rows.getStarts()).asIntBuffer().get(starts);
    int entries = starts[labels.length];
    RowBlock block =
        new RowBlock(labels, starts, indices(rows.getIndices(), entries), values(rows, entries));
    require(starts[0] == 0 && allFinite(labels));
    for (int row = 0; row < labels.length; row++) {
      require(starts[row] <= starts[row + 1] && starts[row + 1] <= entries);
      require(ascends(block.indices(), starts[row], starts[row + 1]));
    }
    return block;
  }

  private static ByteString indices(RowBlock block) {
    int[] indices = block.indices();
    for (int end : block.starts()) {
      if (end > 0 && indices[end - 1] > Character.MAX_VALUE) {
        return ints(indices);
      }
    }
    char[] narrow = new char[indices.length];
    for (int k = 0; k < narrow.length; k++) {
      narrow[k] = (char) indices[k];
    }
    ByteBuffer bytes = allocate(narrow.length, Character.BYTES);
    bytes.asCharBuffer().put(narrow);
    return wrap(bytes);
  }

  private static int[] indices(ByteString bytes, int entries) {
    require(bytes.size() == (long) entries * Integer.BYTES || bytes.size() == entries * 2L);
    int[] indices = new int[entries];
    if (bytes.size() == (long) entries * Integer.BYTES) {
      view(bytes).asIntBuffer().get(indices);
      return indices;
    }
    char[] narrow = new char[entries];
    view(bytes).asCharBuffer().get(narrow);
    for (int k = 0; k < entries; k++) {
      indices[k] = narrow[k];
    }
    return indices;
  }

  private static boolean allOnes(double[] values) {
    for (double value : values) {
      if (value != 1) {
        return false;
      }
    }
    return true;
  }

  private static ByteString values(double[] values) {
    for (double value : values) {
      if ((float) value != value) {
        return doubles(values);
      }
    }
    float[] narrow = new float[values.length];
    for (int k = 0; k < narrow.length; k++) {
      narrow[k] = (float) values[k];
    }
    ByteBuffer bytes = allocate(narrow.length, Float.BYTES);
    bytes.asFloatBuffer().put(narrow);
    return wrap(bytes);
  }

  private static double[] values(Rows rows, int entries) {
    if (rows.getPalette().isEmpty()) {
      return values(rows.getValues(), entries);
    }
    require(rows.getValues().size() == entries);
    double[] table = values(rows.getPalette(), rows.getPalette().size() / Double.BYTES);
    return new ValueDictionary(table, rows.getValues().toByteArray()).expand();
  }

  private static double[] values(ByteString bytes, int entries) {
    double[] values = new double[entries];
    if (bytes.isEmpty()) {
      Arrays.fill(values, 1);
      return values;
    }
    if (bytes.size() == (long) entries * Double.BYTES) {
      view(bytes).asDoubleBuffer().get(values);
    } else {
      require(bytes.size() == (long) entries * Float.BYTES);
      float[] narrow = new float[entries];
      view(bytes).asFloatBuffer().get(narrow);
      for (int k = 0; k < entries; k++) {
        values[k] = narrow[k];
      }
    }
    require(allFinite(values));
    return values;
  }

  private static boolean ascends(int[] indices, int from, int to) {
    int previous = -1;
    for (int k = from; k < to; k++) {
      if (indices[k] <= previous) {
        return false;
      }
      previous = indices[k];
    }
    return previous <= LibsvmReader.MAX_INDEX;
  }

  private static boolean allFinite(double[] numbers) {
    for (double number : numbers) {
      if (!Double.isFinite(number)) {
        return false;
      }
    }
    return true;
  }

  private static ByteString doubles(double[] numbers) {
    ByteBuffer bytes = allocate(numbers.length, Double.BYTES);
    bytes.asDoubleBuffer().put(numbers);
    return wrap(bytes);
  }

  private static ByteString ints(int[] numbers) {
    ByteBuffer bytes = allocate(numbers.length, Integer.BYTES);
    bytes.asIntBuffer().put(numbers);
    return wrap(bytes);
  }

  private static ByteBuffer allocate(int count, int bytesEach) {
    return ByteBuffer.allocate(Math.multiplyExact(count, bytesEach)).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static ByteString wrap(ByteBuffer bytes) {
    return UnsafeByteOperations.unsafeWrap(bytes);
  }

  private static ByteBuffer view(ByteString bytes) {
    return bytes.asReadOnlyByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
  }

  private static void require(boolean wellFormed) {
    if (!wellFormed) {
      throw new InputException("a block of rows is malformed");
    }
  }
}
