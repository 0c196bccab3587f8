package io.dcatalyst.agent.job;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.data.RowBlock;
import io.dcatalyst.common.frame.DataSource;
import io.dcatalyst.common.frame.Legend;
import io.dcatalyst.engine.table.TableJob;
import java.util.List;
import java.util.function.Consumer;

/**
 * Reads a site's own data. What the reader quotes from it goes to the site's log and no further.
 */
final class OwnData {
  private OwnData() {}

  /** The notes, and the message of an {@link InputException}, are fit to leave the site. */
  static List<String> read(
      DataSource data, Job job, AgentSetup setup, Consumer<RowBlock> sink, Consumer<Legend> end) {
    String file = data.name();
    AgentLog log = setup.log();
    boolean conceals = JobGuard.conceals(setup, job);
    try {
      DataSource.Pass pass = data.read(TableJob.columns(job.spec()), sink, true);
      pass.legend().ifPresent(legend -> end.accept(legend.ownedBy(job.agent())));
      pass.notes().forEach(note -> log.info(job, 0, note));
      if (conceals && !pass.notes().isEmpty()) {
        return List.of("Its log has notes on how its data was read.");
      }
      return pass.notes().stream().map(note -> withoutQuotes(note, file)).toList();
    } catch (InputException e) {
      String full = String.valueOf(e.getMessage());
      log.info(job, 0, full);
      String shown =
          e.quotesNamesOnly()
              ? full
              : conceals ? "cannot read its data for this job" : withoutQuotes(full, file);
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
  private static String withoutQuotes(String message, String file) {
    int named = message.indexOf(file);
    int first = message.indexOf('\'', named < 0 ? 0 : named + file.length());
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
