package io.dcatalyst.common.data;

import io.dcatalyst.common.io.FileErrors;
import io.dcatalyst.common.io.InputFiles;
import io.dcatalyst.common.io.PartFiles;
import io.dcatalyst.common.io.TextInput;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Streams a LIBSVM file, or a folder of {@link PartFiles}, in memory that does not grow with it.
 * Indices stay as written: the base is for the whole run to decide.
 */
public final class LibsvmReader {
  /** Ten times this still fits an int, which the parser relies on. */
  public static final int MAX_INDEX = 200_000_000;

  public static final int MAX_LINE_BYTES = 16 << 20;

  private static final int MAX_NOTES = 5;

  private LibsvmReader() {}

  /**
   * Hands the rows to {@code sink}, on the calling thread and in blocks whose boundaries depend on
   * the rows alone.
   *
   * @return notes for the user, such as that a title was skipped
   * @throws io.dcatalyst.common.InputException if the file is unreadable, malformed or has no rows;
   *     some blocks may have been handed over by then
   */
  public static List<String> read(Path file, Consumer<RowBlock> sink) {
    return read(file, sink, false);
  }

  /** The same for one agent's share of the data, where having no rows is only worth a note. */
  public static List<String> readShard(Path file, Consumer<RowBlock> sink) {
    return read(file, sink, true);
  }

  private static List<String> read(Path file, Consumer<RowBlock> sink, boolean mayBeEmpty) {
    if (InputFiles.isFolder(file)) {
      return readParts(file, sink, mayBeEmpty);
    }
    try (InputStream text = TextInput.open(file)) {
      return read(InputFiles.name(file), text, sink, mayBeEmpty);
    } catch (IOException e) {
      throw FileErrors.cannotRead(InputFiles.name(file), e);
    }
  }

  private static List<String> readParts(Path folder, Consumer<RowBlock> sink, boolean mayBeEmpty) {
    PartFiles parts = PartFiles.in(folder);
    List<String> notes = new ArrayList<>(parts.notes());
    RowBuffer buffer = new RowBuffer(sink);
    long rows = 0;
    for (Path part : parts.files()) {
      try (InputStream text = TextInput.open(part)) {
        LibsvmParser parser = new LibsvmParser(part.toString(), text, buffer);
        notes.addAll(parser.parseRows());
        rows += parser.rows();
      } catch (IOException e) {
        throw FileErrors.cannotRead(part, e);
      }
    }
    if (notes.size() > MAX_NOTES) {
      int more = notes.size() - MAX_NOTES;
      notes.subList(MAX_NOTES, notes.size()).clear();
      notes.add(folder + ": " + more + " more notes on its parts are left out");
    }
    if (rows == 0) {
      notes.add(LibsvmParser.noRows(folder.toString(), mayBeEmpty));
    }
    buffer.flush();
    return notes;
  }

  /** The same for text that is open already, as from {@link TextInput}. It is left open. */
  public static List<String> read(
      String name, InputStream text, Consumer<RowBlock> sink, boolean mayBeEmpty) {
    try {
      return new LibsvmParser(name, text, sink).parse(mayBeEmpty);
    } catch (IOException e) {
      throw FileErrors.cannotRead(name, e);
    }
  }

  public static RowSource source(Path file) {
    return sink -> read(file, sink);
  }
}
