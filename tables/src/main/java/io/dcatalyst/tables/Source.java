package io.dcatalyst.tables;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.data.LibsvmReader;
import io.dcatalyst.common.data.RowBlock;
import io.dcatalyst.common.io.FileErrors;
import io.dcatalyst.common.io.TextInput;
import io.dcatalyst.common.table.Table;
import io.dcatalyst.tables.csv.CsvTable;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A user's data, of a kind that its content tells. A file is not kept open, and may be read any
 * number of times. A pipe is kept open with what was taken from it, and may be read once.
 */
public final class Source {
  private static final int LOOK_BYTES = 1 << 14;

  private enum Format {
    LIBSVM,
    CSV
  }

  private final String location;
  private final Format format;
  private final boolean isRereadable;
  private @Nullable InputStream pipe;

  private Source(String location, Format format, @Nullable InputStream pipe) {
    this.location = location;
    this.format = format;
    this.pipe = pipe;
    isRereadable = pipe == null;
  }

  /** Takes a path, or a database's URL. It must be a string, as a path would lose a slash. */
  public static Source of(String location) {
    return of(Path.of(location));
  }

  public static Source of(Path file) {
    try {
      InputStream raw = new FileInputStream(file.toFile());
      boolean keep = false;
      try {
        PushbackInputStream text = new PushbackInputStream(TextInput.decode(raw), LOOK_BYTES);
        Format format = LibsvmLook.isTable(peek(text, LOOK_BYTES)) ? Format.CSV : Format.LIBSVM;
        keep = !Files.isRegularFile(file);
        return new Source(file.toString(), format, keep ? text : null);
      } finally {
        if (!keep) {
          raw.close();
        }
      }
    } catch (IOException e) {
      throw FileErrors.cannotRead(file, e);
    }
  }

  private static String peek(PushbackInputStream in, int count) throws IOException {
    byte[] start = in.readNBytes(count);
    in.unread(start);
    return new String(start, ISO_8859_1);
  }

  /** What messages call it. It holds no password. */
  public String name() {
    return location;
  }

  /** False for LIBSVM text, and for text that could be either, such as a column of numbers. */
  public boolean isTable() {
    return format != Format.LIBSVM;
  }

  public boolean isRereadable() {
    return isRereadable;
  }

  /** As {@link LibsvmReader#read}. */
  public List<String> readLibsvm(Consumer<RowBlock> sink, boolean mayBeEmpty) {
    try (InputStream text = text()) {
      return LibsvmReader.read(location, text, sink, mayBeEmpty);
    } catch (IOException e) {
      throw FileErrors.cannotRead(location, e);
    }
  }

  /**
   * Opens it as a table, whatever {@link #isTable} says. The caller closes the table.
   *
   * @param sheet of a workbook, or null for the first; other formats ignore it
   * @param query for a database; other formats ignore it
   */
  public Table openTable(@Nullable String sheet, @Nullable String query) {
    try {
      InputStream text = text();
      try {
        return new CsvTable(location, text, isRereadable ? Path.of(location) : null);
      } catch (IOException | RuntimeException e) {
        text.close();
        throw e;
      }
    } catch (IOException e) {
      throw FileErrors.cannotRead(location, e);
    }
  }

  private InputStream text() throws IOException {
    return isRereadable ? TextInput.open(Path.of(location)) : takePipe();
  }

  private InputStream takePipe() {
    InputStream taken = pipe;
    if (taken == null) {
      throw new InputException(location + " can be read only once; save it to a file first");
    }
    pipe = null;
    return taken;
  }
}
