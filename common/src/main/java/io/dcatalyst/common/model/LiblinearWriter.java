package io.dcatalyst.common.model;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.dcatalyst.common.io.Decimals;
import java.io.IOException;
import java.io.OutputStream;

/** Writes {@code model.txt}. The format has a line for every id, so equal lines go out in bulk. */
final class LiblinearWriter implements SparseWeights.Visitor {
  private static final int BUFFER_BYTES = 1 << 16;

  private final SparseWeights weights;
  private final OutputStream out;
  private final byte[] buffer = new byte[BUFFER_BYTES];
  private int filled;

  /** The line of a feature that is not stored, many times over. */
  private final byte[] restLines;

  private final int restLineBytes;

  private LiblinearWriter(SparseWeights weights, OutputStream out) {
    this.weights = weights;
    this.out = out;
    String line = (Decimals.full(weights.rest()) + " ").repeat(weights.layout().outputs()) + "\n";
    restLineBytes = line.length();
    restLines = line.repeat(1 + BUFFER_BYTES / restLineBytes).getBytes(US_ASCII);
  }

  static void write(Model model, OutputStream out) throws IOException {
    out.write(header(model).toString().getBytes(US_ASCII));
    LiblinearWriter writer = new LiblinearWriter(model.sparseWeights(), out);
    model.sparseWeights().visit(writer);
    writer.flush();
  }

  @Override
  public void unstored(int rows) throws IOException {
    for (long left = (long) rows * restLineBytes; left > 0; left -= restLines.length) {
      put(restLines, (int) Math.min(left, restLines.length));
    }
  }

  @Override
  public void stored(int at) throws IOException {
    int outputs = weights.layout().outputs();
    for (int k = 0; k < outputs; k++) {
      if (buffer.length - filled < Decimals.MOST_BYTES + 2) {
        flush();
      }
      filled = Decimals.full(weights.values()[at + k], buffer, filled);
      buffer[filled++] = ' ';
    }
    buffer[filled++] = '\n';
  }

  private void put(byte[] bytes, int count) throws IOException {
    if (count > buffer.length - filled) {
      flush();
    }
    if (count > buffer.length) {
      out.write(bytes, 0, count);
    } else {
      System.arraycopy(bytes, 0, buffer, filled, count);
      filled += count;
    }
  }

  private void flush() throws IOException {
    out.write(buffer, 0, filled);
    filled = 0;
  }

  private static StringBuilder header(Model model) {
    // To a reader the solver only chooses the rule of prediction.
    String solver =
        switch (model.kind()) {
          case REGRESSION, POISSON -> "L2R_L2LOSS_SVR";
          case MARGIN -> "L2R_L2LOSS_SVC";
          case LOGISTIC, MULTINOMIAL -> "L2R_LR";
        };
    StringBuilder text = new StringBuilder("solver_type ").append(solver);
    if (!model.kind().classifies()) {
      text.append("\nnr_class 2");
    } else {
      text.append("\nnr_class ").append(model.labels().length).append("\nlabel");
      for (double label : model.labels()) {
        text.append(' ').append(Decimals.shortest(label));
      }
    }
    text.append("\nnr_feature ").append(model.features());
    return text.append("\nbias ").append(Decimals.full(model.bias())).append("\nw\n");
  }
}
