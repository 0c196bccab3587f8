package io.dcatalyst.tables.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URLDecoder;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * One file of a table.
 *
 * @param partition the columns that its folders' names give, as in {@code site=A/part-0.parquet}
 */
public record Part(Path file, Map<String, String> partition) {
  private static final int MOST_DEPTH = 16;
  private static final int MOST_FILES = 200_000;
  private static final String NULL_PARTITION = "__HIVE_DEFAULT_PARTITION__";

  /** A file itself, or the parts in a folder in the order of their names. */
  static List<Part> list(Path root) throws IOException {
    if (!Files.isDirectory(root)) {
      return List.of(new Part(root, Map.of()));
    }
    if (Files.exists(root.resolve("_delta_log"))) {
      throw new IOException(
          "it is a Delta table, whose folder also holds deleted rows; export it as plain Parquet");
    }
    List<Part> parts = new ArrayList<>();
    for (Path file : filesIn(root)) {
      // By name too, so that a damaged part is refused and not passed over.
      if (String.valueOf(file.getFileName()).startsWith("part-") || isParquet(file)) {
        parts.add(new Part(file, partitionOf(root.relativize(file))));
      }
    }
    if (parts.isEmpty()) {
      throw new IOException("it is a folder, and holds no Parquet files");
    }
    return parts;
  }

  /** Whether the folder is a Parquet table. */
  public static boolean isAnyIn(Path folder) throws IOException {
    for (Path file : filesIn(folder)) {
      if (isParquet(file)) {
        return true;
      }
    }
    return false;
  }

  private static List<Path> filesIn(Path root) throws IOException {
    List<Path> entries;
    try (Stream<Path> all = Files.walk(root, MOST_DEPTH, FileVisitOption.FOLLOW_LINKS)) {
      entries = all.limit(MOST_FILES + 1).sorted().toList();
    } catch (UncheckedIOException e) {
      throw Objects.requireNonNull(e.getCause());
    }
    if (entries.size() > MOST_FILES) {
      throw new IOException("the folder has more files than the limit of " + MOST_FILES);
    }
    return entries.stream()
        .filter(file -> Files.isRegularFile(file) && !isHidden(root.relativize(file)))
        .toList();
  }

  /** Such as _SUCCESS, _temporary and the checksums. */
  private static boolean isHidden(Path relative) {
    for (Path step : relative) {
      String name = step.toString();
      if (name.startsWith(".") || (name.startsWith("_") && !name.contains("="))) {
        return true;
      }
    }
    return false;
  }

  private static boolean isParquet(Path file) throws IOException {
    try (var in = Files.newInputStream(file)) {
      return file.toString().endsWith(".parquet")
          || new String(in.readNBytes(4), UTF_8).equals("PAR1");
    }
  }

  private static Map<String, String> partitionOf(Path relative) {
    Map<String, String> values = new LinkedHashMap<>();
    for (int i = 0; i < relative.getNameCount() - 1; i++) {
      String[] pair = relative.getName(i).toString().split("=", 2);
      if (pair.length == 2) {
        values.put(unescape(pair[0]), pair[1].equals(NULL_PARTITION) ? "" : unescape(pair[1]));
      }
    }
    return values;
  }

  private static String unescape(String name) {
    return URLDecoder.decode(
        name.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"), UTF_8);
  }
}
