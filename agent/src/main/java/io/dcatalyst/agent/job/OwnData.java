package io.dcatalyst.agent.job;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.data.LibsvmReader;
import io.dcatalyst.common.data.RowBlock;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;

/**
 * Reads a site's own file. What the reader quotes from it goes to the site's log and no further.
 */
final class OwnData {
  private OwnData() {}

  /** The notes, and the message of an {@link InputException}, are fit to leave the site. */
  static List<String> read(Path file, Job job, AgentLog log, Consumer<RowBlock> sink) {
    try {
      List<String> notes = LibsvmReader.readShard(file, sink);
      notes.forEach(note -> log.info(job, 0, note));
      return notes.stream().map(note -> withoutQuotes(note, file)).toList();
    } catch (InputException e) {
      String full = String.valueOf(e.getMessage());
      log.info(job, 0, full);
      String shown = withoutQuotes(full, file);
      throw new InputException(
          "agent "
              + job.agent()
              + ": "
              + shown
              + (shown.equals(full) ? "" : " (the text is in that agent's log)"),
          e);
    }
  }

  /** Quoted text may hold quotes itself, so all from the first to the last of them goes. */
  private static String withoutQuotes(String message, Path file) {
    int named = message.indexOf(file.toString());
    int first = message.indexOf('\'', named < 0 ? 0 : named + file.toString().length());
    if (first < 0) {
      return message;
    }
    int last =
        message.replaceFirst("'label index:value index:value \\.\\.\\.'$", "").lastIndexOf('\'');
    return last <= first
        ? message
        : message.substring(0, first) + "'...'" + message.substring(last + 1);
  }
}
