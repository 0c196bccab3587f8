package io.dcatalyst.common.options;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.testing.Spellings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GroupsTest {
  @TempDir Path folder;

  @Test
  void everySpellingOfAFileGivesTheSameGroups() throws IOException {
    for (Map.Entry<String, byte[]> file : Spellings.of("1-5 8\n6,7\n9 - 11;20\n").entrySet()) {
      Groups groups = Groups.read(Files.write(folder.resolve("groups"), file.getValue()));
      assertThat(groups).as(file.getKey()).hasToString("1-5+8,6+7,9-11+20");
      assertThat(Groups.parse(groups.toString())).isEqualTo(groups);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "3-9 | line 2: feature 4 comes twice",
        "6 6 | line 2: feature 6 comes twice",
        "9-7 | line 2: expected a feature's index",
        "-7 | '-7'",
        "6.5 | '6.5'",
        "age | 'age'",
        "99999999999 | '99999999999'"
      },
      quoteCharacter = '"')
  void aBadLineIsNamed(String line, String message) throws IOException {
    Path file = Files.writeString(folder.resolve("groups"), "4-5\n" + line + "\n");
    assertThatThrownBy(() -> Groups.read(file))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }
}
