package io.dcatalyst.common.model;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.dcatalyst.common.io.Decimals;
import java.io.IOException;
import java.io.OutputStream;

/** Writes {@code model.txt}. */
final class LiblinearWriter {
  private static final int FLUSH_CHARS = 1 << 15;

  private LiblinearWriter() {}

  static void write(Model model, OutputStream out) throws IOException {
    StringBuilder text = header(model);
    double[] weights = model.weights();
    int outputs = model.outputs();
    for (int i = 0; i < weights.length; i++) {
      text.append(Decimals.full(weights[i])).append((i + 1) % outputs == 0 ? " \n" : " ");
      if (text.length() >= FLUSH_CHARS) {
        out.write(text.toString().getBytes(US_ASCII));
        text.setLength(0);
      }
    }
    out.write(text.toString().getBytes(US_ASCII));
  }

  private static StringBuilder header(Model model) {
    // To a reader the solver only chooses the rule of prediction.
    String solver =
        switch (model.kind()) {
          case REGRESSION -> "L2R_L2LOSS_SVR";
          case MARGIN -> "L2R_L2LOSS_SVC";
          case LOGISTIC, MULTINOMIAL -> "L2R_LR";
        };
    StringBuilder text = new StringBuilder("solver_type ").append(solver);
    if (model.kind() == Model.Kind.REGRESSION) {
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
