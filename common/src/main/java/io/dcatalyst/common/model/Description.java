package io.dcatalyst.common.model;

import com.google.common.primitives.Doubles;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.encoding.Encoding;
import io.dcatalyst.common.io.FileErrors;
import io.dcatalyst.common.io.Json;
import io.dcatalyst.common.io.JsonValue;
import io.dcatalyst.common.model.Model.Kind;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.zip.CRC32;
import java.util.zip.CheckedOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * {@code model.json}: what LIBLINEAR's format has no room for. Version 2 adds a table's encoding. A
 * model that has none is written as version 1, which every release reads.
 */
final class Description {
  private static final int FORMAT_VERSION = 2;
  private static final String VERSION = "format_version";
  private static final String CHECKSUM = "model_checksum";
  private static final String KIND = "kind";
  private static final String INDEX_BASE = "index_base";
  private static final String OBJECTIVE = "objective";
  private static final String PROVENANCE = "provenance";
  private static final String ENCODING = "encoding";
  private static final String FEATURE_NAMES = "feature_names";
  private static final String LIBLINEAR_PREDICT = "liblinear_predict";
  private static final List<String> KEYS =
      List.of(
          VERSION,
          CHECKSUM,
          KIND,
          INDEX_BASE,
          OBJECTIVE,
          PROVENANCE,
          ENCODING,
          FEATURE_NAMES,
          LIBLINEAR_PREDICT);

  private Description() {}

  static Map<String, Object> of(Model model, Map<String, ?> objective, Map<String, ?> provenance) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put(
        VERSION, model.encoding().isPresent() || model.kind() == Kind.POISSON ? FORMAT_VERSION : 1);
    json.put(CHECKSUM, checksum(model));
    json.put(KIND, name(model.kind()));
    json.put(INDEX_BASE, model.firstIndex());
    if (model.kind() == Kind.POISSON
        || model.encoding().filter(Encoding::needsMoreThanFeatures).isPresent()) {
      json.put(
          LIBLINEAR_PREDICT,
          "liblinear-predict would score this model wrongly: it knows neither links nor offsets. Use dcatalyst predict.");
    }
    json.put(OBJECTIVE, objective);
    json.put(PROVENANCE, provenance);
    model
        .encoding()
        .ifPresent(
            encoding -> {
              json.put(ENCODING, encoding.asJson());
              json.put(FEATURE_NAMES, encoding.features());
            });
    return json;
  }

  /** The model with what the description adds, or as it is if that describes something else. */
  static Model apply(String file, String text, Model model, Consumer<String> notes) {
    Map<String, @Nullable Object> json = Json.read(file, text);
    if (!json.containsKey(CHECKSUM) && !json.containsKey(INDEX_BASE)) {
      notes.accept(file + " does not describe a model, and was ignored");
      return model;
    }
    if (!(value(file, json, VERSION) instanceof Integer version) || version < 1) {
      throw new InputException(file + ": " + VERSION + " must be a whole number, 1 or more");
    }
    if (version > FORMAT_VERSION) {
      throw new InputException(
          file
              + " has format version "
              + version
              + ", and this release reads up to "
              + FORMAT_VERSION
              + "; use a newer DCatalyst");
    }
    if (!value(file, json, CHECKSUM).equals(checksum(model))) {
      notes.accept(
          file
              + " was ignored: it belongs to another model, or the model was changed or cut short");
      return model;
    }
    if (!(value(file, json, INDEX_BASE) instanceof Integer base) || base < 0 || base > 1) {
      throw new InputException(file + ": " + INDEX_BASE + " must be 0 or 1");
    }
    Object stated = value(file, json, KIND);
    boolean multinomial = model.kind() == Kind.LOGISTIC && stated.equals(name(Kind.MULTINOMIAL));
    Kind kind = multinomial && model.outputs() > 1 ? Kind.MULTINOMIAL : model.kind();
    if (kind == Kind.REGRESSION && stated.equals(name(Kind.POISSON))) {
      kind = Kind.POISSON;
    }
    if (!stated.equals(name(kind))) {
      throw new InputException(
          file
              + ": the "
              + KIND
              + " "
              + FileErrors.quote(stated.toString())
              + " does not fit the model's solver_type");
    }
    Model described =
        new Model(kind, model.labels(), model.bias(), model.sparseWeights(), OptionalInt.of(base));
    return new JsonValue(file, "the file", json)
        .find(ENCODING)
        .map(found -> encoded(described, found))
        .orElse(described);
  }

  private static Model encoded(Model model, JsonValue json) {
    Encoding encoding = Encodings.fromJson(json);
    int classes = encoding.target().map(target -> target.levels().size()).orElse(0);
    boolean namesEachClass =
        classes == 0
            || Arrays.stream(model.labels()).allMatch(label -> label >= 0 && label < classes);
    if (encoding.features().size() != model.features()
        || model.firstIndex() != 1
        || !namesEachClass) {
      throw json.invalid("does not fit the model's features and labels");
    }
    return model.withEncoding(encoding);
  }

  private static Object value(String file, Map<String, @Nullable Object> json, String key) {
    Object value = json.get(key);
    if (value == null) {
      List<String> unknown = json.keySet().stream().filter(k -> !KEYS.contains(k)).toList();
      throw new InputException(
          file
              + ": the key "
              + key
              + " is missing"
              + (unknown.isEmpty() ? "" : "; unknown keys: " + String.join(", ", unknown)));
    }
    return value;
  }

  private static String name(Kind kind) {
    return kind.name().toLowerCase(Locale.ROOT);
  }

  /** Of the numbers and not the text, so that it survives a change of line ends or encoding. */
  private static String checksum(Model model) {
    CRC32 crc = new CRC32();
    try (DataOutputStream out =
        new DataOutputStream(new CheckedOutputStream(OutputStream.nullOutputStream(), crc))) {
      for (double number :
          Doubles.concat(new double[] {model.features(), model.bias()}, model.labels())) {
        out.writeDouble(number + 0.0);
      }
      model.sparseWeights().writeAll(weight -> weight + 0.0, out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return HexFormat.of().toHexDigits((int) crc.getValue());
  }
}
