package io.dcatalyst.common.model;

import io.dcatalyst.common.encoding.Encoding;
import io.dcatalyst.common.encoding.OneHotEncoding;
import io.dcatalyst.common.formula.FormulaEncoding;
import io.dcatalyst.common.io.FileErrors;
import io.dcatalyst.common.io.JsonValue;

/** The kinds of {@link Encoding} that a model can have. */
public final class Encodings {
  private Encodings() {}

  public static Encoding fromJson(JsonValue json) {
    JsonValue type = json.get("type");
    return switch (type.text()) {
      case OneHotEncoding.TYPE -> OneHotEncoding.fromJson(json);
      case FormulaEncoding.TYPE -> FormulaEncoding.fromJson(json);
      default ->
          throw type.invalid(
              FileErrors.quote(type.text()) + " is no encoding that this release knows");
    };
  }
}
