package io.dcatalyst.tables;

import com.google.common.io.ByteStreams;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.data.LibsvmReader;
import io.dcatalyst.common.data.RowBlock;
import io.dcatalyst.common.io.FileErrors;
import io.dcatalyst.common.io.InputFiles;
import io.dcatalyst.common.io.PartFiles;
import io.dcatalyst.common.table.Table;
import io.dcatalyst.tables.csv.CsvTable;
import io.dcatalyst.tables.parquet.ParquetTable;
import io.dcatalyst.tables.parquet.Part;
import io.dcatalyst.tables.postgres.DatabaseUrl;
import io.dcatalyst.tables.postgres.PostgresTable;
import io.dcatalyst.tables.xlsx.XlsxTable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A user's data, of a kind that its content tells. A file is not kept open, and may be read any
 * number of times. A pipe is kept open with what was taken from it, and may be read once.
 */
public final class Source {
  private static final long MOST_COPIED_BYTES = 4L << 30;

  private final String location;
  private final String name;
  private final Format format;
  private final boolean isRereadable;
  private @Nullable InputStream pipe;

  private Source(String location, String name, Format format, @Nullable InputStream pipe) {
    this.location = location;
    this.name = name;
    this.format = format;
    this.pipe = pipe;
    isRereadable = pipe == null;
  }

  /** Whether this names a database and not a file. */
  public static boolean isDatabase(String location) {
    return location.startsWith("jdbc:")
        || location.startsWith("postgresql:/")
        || location.startsWith("postgres:/");
  }

  /** Takes a path, or a database's URL. It must be a string, as a path would lose a slash. */
  public static Source of(String location) {
    if (isDatabase(location)) {
      return new Source(location, new DatabaseUrl(location).name(), Format.POSTGRES, null);
    }
    try {
      return of(Path.of(location));
    } catch (InvalidPathException e) {
      throw new InputException("cannot read " + location + ": " + e.getReason(), e);
    }
  }

  /** Takes what {@link InputFiles} does. */
  public static Source of(Path file) {
    String location = file.toString();
    if (isDatabase(location)) {
      // Any message about this as a file would repeat it, password and all.
      return of(location.replaceFirst(":/(?!/)", "://"));
    }
    String name = InputFiles.name(file);
    try {
      if (InputFiles.isFolder(file)) {
        return new Source(location, name, formatOfParts(file), null);
      }
      Lookahead raw = new Lookahead(InputFiles.open(file));
      boolean keep = false;
      try {
        Format binary = Format.ofBytes(raw);
        Lookahead in = binary != null ? raw : new Lookahead(Packing.decode(raw));
        Format format = binary != null ? binary : Format.ofText(in);
        keep = !InputFiles.isRereadable(file);
        return new Source(location, name, format, keep ? in : null);
      } finally {
        if (!keep) {
          raw.close();
        }
      }
    } catch (IOException e) {
      throw FileErrors.cannotRead(name, e);
    }
  }

  private static Format formatOfParts(Path folder) throws IOException {
    if (Part.isAnyIn(folder)) {
      return Format.PARQUET;
    }
    try (Lookahead text = new Lookahead(PartFiles.in(folder).joined())) {
      return Format.ofText(text);
    } catch (IOException e) {
      // That reader names the part.
      return Format.LIBSVM;
    }
  }

  /** What messages call it. It holds no password. */
  public String name() {
    return name;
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
    if (format != Format.LIBSVM && format != Format.CSV) {
      throw new InputException(name + " is a table, and not a LIBSVM file");
    }
    Path path = Path.of(location);
    if (InputFiles.isFolder(path)) {
      return mayBeEmpty ? LibsvmReader.readShard(path, sink) : LibsvmReader.read(path, sink);
    }
    try (InputStream text = text()) {
      return LibsvmReader.read(name, text, sink, mayBeEmpty);
    } catch (IOException e) {
      throw FileErrors.cannotRead(name, e);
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
      return switch (format) {
        case LIBSVM, CSV -> CsvTable.open(name, this::text, isRereadable);
        case PARQUET, XLSX ->
            isRereadable && !InputFiles.isStandardInput(Path.of(location))
                ? openFile(Path.of(location), sheet)
                : openCopy(sheet);
        case POSTGRES -> PostgresTable.open(new DatabaseUrl(location), query, System.getenv());
      };
    } catch (IOException e) {
      throw FileErrors.cannotRead(name, e);
    }
  }

  private Table openFile(Path file, @Nullable String sheet) throws IOException {
    return format == Format.XLSX
        ? XlsxTable.open(name, file, sheet)
        : ParquetTable.open(name, file);
  }

  /** These formats have their index at the end, so a stream is copied to a private file first. */
  private Table openCopy(@Nullable String sheet) throws IOException {
    Path copy;
    try (InputStream in = isRereadable ? InputFiles.open(Path.of(location)) : takePipe()) {
      copy = InputFiles.temporaryFile(ByteStreams.limit(in, MOST_COPIED_BYTES)::transferTo);
      if (in.read() >= 0) {
        Files.delete(copy);
        throw new IOException("it is over the limit of 4 GiB for a pipe; give it as a file");
      }
    }
    try {
      return openFile(copy, sheet).closing(() -> Files.deleteIfExists(copy));
    } catch (IOException | RuntimeException e) {
      Files.deleteIfExists(copy);
      throw e;
    }
  }

  private InputStream text() throws IOException {
    if (!isRereadable) {
      return takePipe();
    }
    if (InputFiles.isFolder(Path.of(location))) {
      return PartFiles.in(Path.of(location)).joined();
    }
    Lookahead raw = new Lookahead(InputFiles.open(Path.of(location)));
    try {
      return Packing.decode(raw);
    } catch (IOException | RuntimeException e) {
      raw.close();
      throw e;
    }
  }

  private InputStream takePipe() {
    InputStream taken = pipe;
    if (taken == null) {
      throw new InputException(name + " can be read only once; save it to a file first");
    }
    pipe = null;
    return taken;
  }
}
