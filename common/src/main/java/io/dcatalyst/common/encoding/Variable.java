package io.dcatalyst.common.encoding;

import io.dcatalyst.common.io.JsonValue;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * A column as a model reads it. Its value in a row is a number, days since 1970 or a {@link
 * Levels#position}, and NaN where it is missing.
 *
 * @param levels none unless it is categorical
 */
public record Variable(String name, Type type, Levels levels) {
  /** What the column holds. */
  public enum Type {
    NUMBER,
    DATE,
    CATEGORICAL
  }

  public static Variable number(String name) {
    return new Variable(name, Type.NUMBER, Levels.NONE);
  }

  public static Variable date(String name) {
    return new Variable(name, Type.DATE, Levels.NONE);
  }

  public static Variable categorical(String name, Levels levels) {
    return new Variable(name, Type.CATEGORICAL, levels);
  }

  public boolean isCategorical() {
    return type == Type.CATEGORICAL;
  }

  /** A map that may be added to. */
  public Map<String, Object> asJson() {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("name", name);
    json.put("type", JsonValue.nameOf(type));
    if (isCategorical()) {
      json.put("levels", levels.names());
    }
    return json;
  }

  public static Variable fromJson(JsonValue json) {
    Type type = json.get("type").constant(Type.class);
    return new Variable(
        json.get("name").text(),
        type,
        type == Type.CATEGORICAL
            ? new Levels(json.get("levels").list(JsonValue::text))
            : Levels.NONE);
  }
}
