package io.dcatalyst.agent.audit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dcatalyst.agent.audit.AuditEntry.Result;
import io.dcatalyst.agent.checkpoint.StorageException;
import io.dcatalyst.common.io.JsonValue;
import io.dcatalyst.engine.host.Disclosure;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AuditLogTest {
  @TempDir Path folder;

  private void leaveDraft() throws IOException {
    try (InputStream in = getClass().getResourceAsStream("/audit/pending-1.json")) {
      Files.copy(in, folder.resolve("audit.pending"));
    }
  }

  private List<String> lines() throws IOException {
    return Files.readAllLines(folder.resolve(AuditLog.FILE));
  }

  private static AuditEntry entry(Path folder, String formula) {
    return new AuditEntry(
        new AuditLog(folder),
        new AuditEntry.Request("j2", "someone", 0, 3, true, Map.of("formula", formula)));
  }

  @Test
  void aJobHasOneLineWhereverItsAgentDies() throws IOException {
    leaveDraft();
    new AuditLog(folder).pending().orElseThrow().sending(Disclosure.HESSIAN, true);
    new AuditLog(folder).pending().orElseThrow().end(Result.INTERRUPTED, "");
    leaveDraft();
    assertThat(new AuditLog(folder).pending()).isEmpty();
    assertThat(lines()).hasSize(1);
    assertThat(JsonValue.parse("line", lines().get(0)).get("sent_masked").list(JsonValue::text))
        .containsExactly("gradient", "hessian");
  }

  @Test
  void neitherATornLineNorAJobsTextSpoilsTheNext() throws IOException {
    Files.writeString(folder.resolve(AuditLog.FILE), "{\"format_ver");
    String formula = "y ~ `\"}\n{`";
    entry(folder, formula).end(Result.REFUSED, "columns");
    assertThat(lines()).hasSize(2);
    assertThat(JsonValue.parse("line", lines().get(1)).get("settings").get("formula").text())
        .isEqualTo(formula);
  }

  @Test
  void nothingIsSentThatCannotBeRecorded() throws IOException {
    AuditEntry entry = entry(Files.createFile(folder.resolve("no folder")), "y ~ x");
    assertThatThrownBy(() -> entry.sending(Disclosure.GRADIENT, false))
        .isInstanceOf(StorageException.class);
  }
}
