package io.dcatalyst.common.io;

import com.google.common.io.ByteSource;
import io.dcatalyst.common.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A folder as Spark and Hadoop write one.
 *
 * @param files its {@code part-*} files in the order of their numbers, with those of folders that
 *     are named {@code column=value}
 * @param notes about what else it holds
 */
public record PartFiles(List<Path> files, List<String> notes) {
  private static final Pattern NUMBER = Pattern.compile("[0-9]{1,20}");

  /** Hadoop frames these in its own way, which only the name tells. */
  private static final List<String> UNREAD_CODECS =
      List.of(".snappy", ".lz4", ".lzo", ".lzo_deflate");

  /** Throws {@link InputException} if there is no part. */
  public static PartFiles in(Path folder) {
    List<Path> parts = new ArrayList<>();
    List<Path> others = new ArrayList<>();
    collect(folder, parts, others);
    if (parts.isEmpty()) {
      throw new InputException(
          "cannot read " + folder + ": it is a folder, and holds no part-* files");
    }
    List<String> notes = new ArrayList<>();
    if (Files.exists(folder.resolve("_temporary")) && !Files.exists(folder.resolve("_SUCCESS"))) {
      notes.add(folder + " has _temporary and no _SUCCESS, so its parts may not all be there");
    }
    if (!others.isEmpty()) {
      notes.add(
          folder
              + ": only part-* files are read, and not "
              + FileErrors.quote(folder.relativize(others.get(0)).toString())
              + (others.size() > 1 ? " and " + (others.size() - 1) + " more" : ""));
    }
    return new PartFiles(parts, notes);
  }

  /** The text of all parts, with a line break after each. */
  public InputStream joined() throws IOException {
    List<ByteSource> pieces = new ArrayList<>();
    for (Path part : files) {
      pieces.add(
          new ByteSource() {
            @Override
            public InputStream openStream() throws IOException {
              return TextInput.open(part);
            }
          });
      pieces.add(ByteSource.wrap(new byte[] {'\n'}));
    }
    return ByteSource.concat(pieces).openStream();
  }

  private static void collect(Path folder, List<Path> parts, List<Path> others) {
    for (Path entry : list(folder)) {
      String name = String.valueOf(entry.getFileName());
      if (name.startsWith("_") || name.startsWith(".") || name.endsWith(".crc")) {
        continue;
      }
      if (name.contains("=") && Files.isDirectory(entry)) {
        collect(entry, parts, others);
      } else if (!name.startsWith("part-") || name.endsWith("._COPYING_")) {
        others.add(entry);
      } else if (UNREAD_CODECS.stream().anyMatch(name::endsWith)) {
        throw new InputException(
            "cannot read " + entry + ": write the parts plain, or with gzip, bzip2 or deflate");
      } else {
        parts.add(entry);
      }
    }
  }

  private static List<Path> list(Path folder) {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries
          .sorted(
              Comparator.comparing(PartFiles::withPaddedNumbers)
                  .thenComparing(Comparator.naturalOrder()))
          .toList();
    } catch (IOException e) {
      throw FileErrors.cannotRead(folder, e);
    }
  }

  private static String withPaddedNumbers(Path entry) {
    return NUMBER
        .matcher(String.valueOf(entry.getFileName()))
        .replaceAll(number -> "0".repeat(20 - number.group().length()) + number.group());
  }
}
