package io.dcatalyst.common.options;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.model.Model;
import io.dcatalyst.common.model.ModelFiles;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Base64;
import java.util.OptionalInt;

/** A model as the text of an option, so that agents get it with the job and open no file for it. */
final class ModelText {
  /** A job travels in one message, which this many fill to about two thirds. */
  private static final int MOST_WEIGHTS = 8_000_000;

  private static final int HEAD_BYTES = 3 * Integer.BYTES + Double.BYTES;

  static final ValueType<Model> TYPE =
      ValueType.of(ModelText::parse, ModelText::print)
          .typedAs(ValueType.Form.FILE, ModelText::read);

  private ModelText() {}

  private static Model read(String file) {
    Model model = ModelFiles.read(Path.of(file), note -> {});
    int weights = model.weights().length;
    if (weights > MOST_WEIGHTS) {
      throw new InputException(
          "--init: the model has " + weights + " weights, and the limit is " + MOST_WEIGHTS);
    }
    return model;
  }

  private static String print(Model model) {
    int weights = model.weights().length;
    ByteBuffer bytes =
        ByteBuffer.allocate(HEAD_BYTES + Double.BYTES * (model.labels().length + weights));
    bytes.putInt(model.labels().length).putInt(model.features());
    bytes.putInt(model.indexBase().orElse(-1)).putDouble(model.bias());
    bytes.asDoubleBuffer().put(model.labels()).put(model.weights());
    return Base64.getEncoder().encodeToString(bytes.array());
  }

  /** What the scores mean is left out, since a starting point does not need it. */
  private static Model parse(String text) {
    try {
      ByteBuffer bytes = ByteBuffer.wrap(Base64.getDecoder().decode(text.strip()));
      int classes = bytes.getInt();
      int features = bytes.getInt();
      int base = bytes.getInt();
      double bias = bytes.getDouble();
      int numbers = bytes.remaining() / Double.BYTES;
      if (classes < 0 || classes > numbers) {
        throw new BufferUnderflowException();
      }
      double[] labels = new double[classes];
      double[] weights = new double[numbers - classes];
      bytes.asDoubleBuffer().get(labels).get(weights);
      return new Model(
          classes == 0 ? Model.Kind.REGRESSION : Model.Kind.MARGIN,
          labels,
          features,
          bias,
          weights,
          base < 0 ? OptionalInt.empty() : OptionalInt.of(base));
    } catch (BufferUnderflowException e) {
      throw new IllegalArgumentException("the model is cut off", e);
    }
  }
}
