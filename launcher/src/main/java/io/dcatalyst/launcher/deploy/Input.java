package io.dcatalyst.launcher.deploy;

import com.google.common.hash.Hashing;
import com.google.common.io.MoreFiles;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.io.FileErrors;
import io.dcatalyst.common.io.InputFiles;
import io.dcatalyst.common.io.PartFiles;
import io.dcatalyst.common.io.TextInput;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPOutputStream;

/**
 * A file of the user's that a deployment takes along.
 *
 * @param name of the copy: plain enough for any shell, mount or YAML
 */
public record Input(Path source, String name, long bytes, String sha256) {

  /** The prefix keeps files of one name apart. */
  public static Input of(Path given, String prefix) {
    InputFiles.requireReadable(given);
    InputFiles.keep(given);
    if (!InputFiles.isRereadable(given)) {
      throw new InputException(given + " cannot be read twice; save it as a file first");
    }
    boolean plain = !InputFiles.isStandardInput(given) && !InputFiles.isFolder(given);
    Path source = plain ? given : InputFiles.temporaryFile(out -> join(given, out));
    String name = String.valueOf(given.getFileName()).replaceAll("^\\W|[^\\w.-]", "_");
    try {
      return new Input(
          source,
          prefix + name,
          Files.size(source),
          MoreFiles.asByteSource(source).hash(Hashing.sha256()).toString());
    } catch (IOException e) {
      throw FileErrors.cannotRead(source, e);
    }
  }

  /** Standard input and a folder of parts each travel as one file. */
  private static void join(Path given, OutputStream out) throws IOException {
    if (InputFiles.isStandardInput(given)) {
      try (InputStream in = InputFiles.open(given)) {
        in.transferTo(out);
      }
      return;
    }
    GZIPOutputStream packed = new GZIPOutputStream(out, 1 << 16);
    for (Path part : PartFiles.in(given).files()) {
      try (InputStream in = TextInput.open(part)) {
        in.transferTo(packed);
      }
      packed.write('\n');
    }
    packed.finish();
  }
}
