package io.dcatalyst.common.options;

import static com.google.common.base.Preconditions.checkArgument;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.model.Model;
import io.dcatalyst.common.model.ModelFiles;
import io.dcatalyst.common.model.SparseWeights;
import io.dcatalyst.common.shard.FeatureIds;
import io.dcatalyst.common.shard.WeightLayout;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.zip.CRC32C;
import java.util.zip.CheckedOutputStream;

/**
 * A model as the text of an option, so that agents get it with the job and open no file for it.
 *
 * <p>Version 1 is Base64 of a head, the labels and every weight. Version 2 is {@code 2:CHECKSUM:}
 * and Base64 of the head, the labels, the weight of features that are not stored, the length of the
 * packed columns, those, and their weights. A job is resumed only with the same checksum, so a
 * model that version 1 could hold keeps the checksum of that text.
 */
final class ModelText {
  private static final String VERSION_2 = "2:";
  private static final int PREFIX_CHARS = VERSION_2.length() + 9;
  private static final int MOST_WEIGHTS_IN_VERSION_1 = 8_000_000;

  /** A job travels in one message of 128 MiB, which Base64 of this many nearly fills. */
  private static final int MOST_NUMBERS = 12_000_000;

  private static final int HEAD_BYTES = 3 * Integer.BYTES + Double.BYTES;

  static final ValueType<Model> TYPE =
      ValueType.of(ModelText::parse, ModelText::print)
          .typedAs(ValueType.Form.FILE, ModelText::read);

  private ModelText() {}

  private static Model read(String file) {
    Model model = ModelFiles.read(Path.of(file), note -> {});
    SparseWeights weights = model.sparseWeights();
    long numbers = (long) weights.columns().packed().length + weights.values().length;
    if (numbers > MOST_NUMBERS) {
      throw new InputException(
          "--init: the model's features with a weight other than zero take "
              + numbers
              + " numbers, and the limit is "
              + MOST_NUMBERS);
    }
    return model;
  }

  private static String print(Model model) {
    SparseWeights weights = model.sparseWeights();
    double[] columns = weights.columns().packed();
    byte[] head = head(model);
    ByteBuffer bytes =
        ByteBuffer.allocate(
            head.length + Double.BYTES * (2 + columns.length + weights.values().length));
    bytes
        .put(head)
        .asDoubleBuffer()
        .put(weights.rest())
        .put(columns.length)
        .put(columns)
        .put(weights.values());
    CRC32C checksum = new CRC32C();
    if (weights.count() <= MOST_WEIGHTS_IN_VERSION_1) {
      printVersion1(model, new CheckedOutputStream(OutputStream.nullOutputStream(), checksum));
    } else {
      checksum.update(bytes.array());
    }
    return VERSION_2
        + HexFormat.of().toHexDigits((int) checksum.getValue())
        + ":"
        + Base64.getEncoder().encodeToString(bytes.array());
  }

  private static byte[] head(Model model) {
    ByteBuffer bytes = ByteBuffer.allocate(HEAD_BYTES + Double.BYTES * model.labels().length);
    bytes.putInt(model.labels().length).putInt(model.features());
    bytes.putInt(model.indexBase().orElse(-1)).putDouble(model.bias());
    for (double label : model.labels()) {
      bytes.putDouble(label);
    }
    return bytes.array();
  }

  private static void printVersion1(Model model, OutputStream text) {
    try (OutputStream out = Base64.getEncoder().wrap(text)) {
      out.write(head(model));
      model.sparseWeights().writeAll(weight -> weight, out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The checksum that a text of version 2 states; none for version 1. */
  static Optional<String> checksum(String text) {
    return text.startsWith(VERSION_2) && text.length() >= PREFIX_CHARS
        ? Optional.of(text.substring(VERSION_2.length(), PREFIX_CHARS - 1))
        : Optional.empty();
  }

  /** What the scores mean is left out, since a starting point does not need it. */
  private static Model parse(String text) {
    boolean sparse = checksum(text).isPresent();
    try {
      ByteBuffer bytes =
          ByteBuffer.wrap(
              Base64.getDecoder().decode(text.substring(sparse ? PREFIX_CHARS : 0).strip()));
      int classes = bytes.getInt();
      int features = bytes.getInt();
      int base = bytes.getInt();
      double bias = bytes.getDouble();
      DoubleBuffer numbers = bytes.asDoubleBuffer();
      double[] labels = take(numbers, classes);
      WeightLayout layout = new WeightLayout(features, classes > 2 ? classes : 1, bias >= 0);
      return new Model(
          classes == 0 ? Model.Kind.REGRESSION : Model.Kind.MARGIN,
          labels,
          bias,
          sparse
              ? weights(layout, numbers)
              : SparseWeights.of(layout, take(numbers, numbers.remaining())),
          base < 0 ? OptionalInt.empty() : OptionalInt.of(base));
    } catch (BufferUnderflowException e) {
      throw new IllegalArgumentException("the model is cut off", e);
    }
  }

  private static SparseWeights weights(WeightLayout layout, DoubleBuffer numbers) {
    double rest = numbers.get();
    FeatureIds columns = FeatureIds.unpack(take(numbers, (int) numbers.get()));
    return new SparseWeights(layout, columns, take(numbers, numbers.remaining()), rest);
  }

  private static double[] take(DoubleBuffer numbers, int count) {
    checkArgument(count >= 0 && count <= numbers.remaining(), "the model is cut off");
    double[] taken = new double[count];
    numbers.get(taken);
    return taken;
  }
}
