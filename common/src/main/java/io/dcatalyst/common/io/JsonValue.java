package io.dcatalyst.common.io;

import io.dcatalyst.common.InputException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A part of what {@link Json} has read. Asking it for what it is not throws an {@link
 * InputException} that names the file and the key.
 */
public record JsonValue(String file, String key, @Nullable Object value) {
  public static JsonValue parse(String file, String text) {
    return new JsonValue(file, "the text", Json.read(file, text));
  }

  public JsonValue get(String member) {
    return new JsonValue(file, member, as(Map.class, "an object").get(member));
  }

  /** Empty if the member is absent or null. */
  public Optional<JsonValue> find(String member) {
    return Optional.of(get(member)).filter(found -> found.value != null);
  }

  public List<String> members() {
    Map<?, ?> object = as(Map.class, "an object");
    return object.keySet().stream().map(String::valueOf).toList();
  }

  public <T> List<T> list(Function<JsonValue, T> element) {
    List<?> elements = as(List.class, "a list");
    return elements.stream().map(one -> element.apply(new JsonValue(file, key, one))).toList();
  }

  public String text() {
    return as(String.class, "text");
  }

  public double number() {
    return as(Number.class, "a number").doubleValue();
  }

  public long count() {
    return as(Number.class, "a number").longValue();
  }

  /** The constant that {@link #nameOf} gave this text. */
  public <E extends Enum<E>> E constant(Class<E> type) {
    return Arrays.stream(type.getEnumConstants())
        .filter(constant -> nameOf(constant).equals(text()))
        .findFirst()
        .orElseThrow(() -> invalid("cannot be " + FileErrors.quote(text())));
  }

  public static String nameOf(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  public InputException invalid(String problem) {
    return new InputException(file + ": " + key + " " + problem);
  }

  private <T> T as(Class<T> type, String expected) {
    if (value == null || !type.isInstance(value)) {
      throw invalid(value == null ? "is missing" : "must be " + expected);
    }
    return type.cast(value);
  }
}
