package io.dcatalyst.launcher.policy;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dcatalyst.common.InputException;
import io.dcatalyst.engine.policy.Policy;
import io.dcatalyst.launcher.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PolicyFileTest {
  @TempDir Path folder;

  static String sample() throws IOException {
    try (var in = PolicyFileTest.class.getResourceAsStream("/policy/policy-1.yaml")) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  @Test
  void readsVersion1HoweverAnEditorHasSavedIt() throws IOException {
    Policy expected =
        new Policy(
            true,
            true,
            3,
            20,
            3,
            0.33,
            Optional.of(List.of("age", "sex", "ward", "dose", "lab", "died", "weight")));
    String text = sample();
    for (byte[] bytes :
        List.of(
            text.getBytes(UTF_8),
            ("\uFEFF" + text.replace("\n", "\r\n")).getBytes(UTF_8),
            text.replace(": ", ":\t").replace("true", "Yes # always").getBytes(UTF_16),
            text.replace(
                    "[age, sex, ward, dose, lab, died, weight]",
                    "\n- age\n- sex\n- ward\n- dose\n- lab\n- died\n- 'weight'")
                .getBytes(UTF_8))) {
      assertThat(PolicyFile.read(Files.write(folder.resolve("policy.yaml"), bytes)))
          .isEqualTo(expected);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "min_row: 20 | unknown key 'min_row'",
        "own_rows: false | unknown key",
        "min_rows: | a whole number",
        "min_cell: -3 | a whole number",
        "require_masked: maybe | true or false",
        "max_terms_per_row: 0,33 | above 0",
        "max_terms_per_row: .nan | above 0",
        "columns: age | a list of names",
        "columns: | a list of names",
        "format_version: 2 | install a newer one",
        "{min_rows: 20, min_rows: 1} | given twice",
        "'# nothing' | is not a policy"
      })
  void aRuleNeverLapsesUnseen(String text, String problem) throws IOException {
    Path file = Files.writeString(folder.resolve("policy.yaml"), text);
    assertThatThrownBy(() -> PolicyFile.read(file))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(file.toString(), problem);
  }

  @Test
  void anAgentWithAPolicyNeedsDataOfItsOwn() throws IOException {
    Path file = Files.writeString(folder.resolve("policy.yaml"), sample());
    assertThat(
            Cli.run("agent --listen 127.0.0.1:0 --state", folder, "--policy", file).exits(2).err())
        .contains("--policy needs --data");
  }
}
