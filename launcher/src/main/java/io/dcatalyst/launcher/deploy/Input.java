package io.dcatalyst.launcher.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import com.google.common.io.MoreFiles;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.io.AtomicFiles;
import io.dcatalyst.common.io.FileErrors;
import io.dcatalyst.common.io.InputFiles;
import io.dcatalyst.common.io.PartFiles;
import io.dcatalyst.common.table.Batch;
import io.dcatalyst.common.table.CsvWriter;
import io.dcatalyst.common.table.Table;
import io.dcatalyst.launcher.data.UserData;
import io.dcatalyst.tables.Source;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.GZIPOutputStream;

/**
 * A file of the user's that a deployment takes along. Standard input, a folder of parts and the
 * rows of a query each travel as one file.
 *
 * @param name of the copy: plain enough for any shell, mount or YAML
 */
public record Input(Path source, String name, long bytes, String sha256) {

  /** The prefix keeps files of one name apart. */
  static Input of(Path given, String prefix) {
    return of(new NamedData(given.toString(), null, null), prefix);
  }

  static Input of(NamedData given, String prefix) {
    UserData data = given.open();
    if (!data.repeatable()) {
      throw new InputException(given.location() + " cannot be read twice; save it as a file first");
    }
    if (Source.isDatabase(given.location())) {
      return ofFile(packed(out -> export(data, out)), prefix + "query.csv.gz");
    }
    Path path = Path.of(given.location());
    String name = String.valueOf(path.getFileName()).replaceAll("^\\W|[^\\w.-]", "_");
    return ofFile(asOneFile(path, data), prefix + name);
  }

  private static Input ofFile(Path source, String name) {
    try {
      return new Input(
          source,
          name,
          Files.size(source),
          MoreFiles.asByteSource(source).hash(Hashing.sha256()).toString());
    } catch (IOException e) {
      throw FileErrors.cannotRead(source, e);
    }
  }

  private static Path asOneFile(Path given, UserData data) {
    if (InputFiles.isStandardInput(given)) {
      return InputFiles.temporaryFile(out -> copy(InputFiles.open(given), out));
    }
    if (!InputFiles.isFolder(given)) {
      return given;
    }
    return data.isKnownTable()
        ? packed(out -> export(data, out))
        : packed(out -> copy(PartFiles.in(given).joined(), out));
  }

  private static void copy(InputStream in, OutputStream out) throws IOException {
    try (in) {
      in.transferTo(out);
    }
  }

  private static Path packed(AtomicFiles.Content content) {
    return InputFiles.temporaryFile(
        out -> {
          GZIPOutputStream packed = new GZIPOutputStream(out, 1 << 16);
          content.writeTo(packed);
          packed.finish();
        });
  }

  /** As CSV. */
  private static void export(UserData data, OutputStream out) throws IOException {
    Writer text = new BufferedWriter(new OutputStreamWriter(out, UTF_8));
    CsvWriter csv = new CsvWriter(text);
    try (Table table = data.openTable()) {
      for (String column : table.columns()) {
        csv.verbatim(column);
      }
      csv.endRow();
      table.read(List.of(), table.columns(), batch -> export(batch, table.columns().size(), csv));
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
    text.flush();
  }

  private static void export(Batch batch, int columns, CsvWriter csv) {
    try {
      for (int row = 0; row < batch.rows(); row++) {
        for (int column = 0; column < columns; column++) {
          csv.verbatim(batch.text(column, row));
        }
        csv.endRow();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
