package io.dcatalyst.common.model;

import static com.google.common.base.Preconditions.checkArgument;

import io.dcatalyst.common.io.AtomicFiles;
import io.dcatalyst.common.io.FileErrors;
import io.dcatalyst.common.io.Json;
import io.dcatalyst.common.io.TextInput;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;

/** A model on disk: {@code NAME.txt} in LIBLINEAR's format, and {@code NAME.json} beside it. */
public final class ModelFiles {
  public static final String MODEL_FILE = "model.txt";

  private static final int MAX_DESCRIPTION_BYTES = 1 << 28;

  private ModelFiles() {}

  /**
   * Writes both files; a failure leaves an earlier pair as it was.
   *
   * @param objective what was minimized, and the value reached, as a tree for {@link Json}
   * @param provenance where the model came from, likewise
   */
  public static void write(
      Path file, Model model, Map<String, ?> objective, Map<String, ?> provenance) {
    AtomicFiles.writeAll(contents(file, model, objective, provenance));
  }

  /** What {@link #write} writes, in a map to which more files may be added. */
  public static Map<Path, AtomicFiles.Content> contents(
      Path file, Model model, Map<String, ?> objective, Map<String, ?> provenance) {
    for (double weight : model.sparseWeights().values()) {
      checkArgument(Double.isFinite(weight), "non-finite weight");
    }
    checkArgument(!file.equals(descriptionOf(file)), "the name %s is for the description", file);
    Map<Path, AtomicFiles.Content> files = new LinkedHashMap<>();
    files.put(file, out -> LiblinearWriter.write(model, out));
    files.put(
        descriptionOf(file), out -> Json.write(out, Description.of(model, objective, provenance)));
    return files;
  }

  /**
   * Reads our models and LIBLINEAR's.
   *
   * @param path the model, its description, or a folder that holds {@code model.txt}
   * @param notes takes sentences for the user, such as that a stale description was ignored
   */
  public static Model read(Path path, Consumer<String> notes) {
    Path file = locate(path);
    Model model;
    try (InputStream text = TextInput.open(file)) {
      model = LiblinearReader.read(file.toString(), text);
    } catch (IOException e) {
      throw FileErrors.cannotRead(file, e);
    }
    Path description = descriptionOf(file);
    if (description.equals(file) || !Files.isRegularFile(description)) {
      return model;
    }
    String text = TextInput.readString(description, MAX_DESCRIPTION_BYTES);
    return Description.apply(description.toString(), text, model, notes);
  }

  /** The file of weights that {@link #read} takes for this path. */
  public static Path locate(Path path) {
    if (Files.isDirectory(path)) {
      return path.resolve(MODEL_FILE);
    }
    Path text = withExtension(path, ".txt");
    return path.equals(descriptionOf(path)) && Files.exists(text) ? text : path;
  }

  public static Path descriptionOf(Path file) {
    return withExtension(file, ".json");
  }

  private static Path withExtension(Path file, String extension) {
    String name = String.valueOf(file.getFileName()).replaceFirst("\\.(gz|bz2|xz)$", "");
    return file.resolveSibling(name.replaceFirst("\\.(txt|json)$", "") + extension);
  }
}
