package io.dcatalyst.launcher.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.io.AtomicFiles;
import io.dcatalyst.common.options.OptionValues;
import io.dcatalyst.common.testing.Shared;
import io.dcatalyst.common.testing.Spellings;
import io.dcatalyst.launcher.run.ClusterShape;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClusterFileTest {
  private static final String TYPED =
      """
      agents: ["site-a.example:7400", "192.0.2.7:7500", "[2001:db8::1]:7400"]
      edges: [[0, 1], [1, 2]]
      tls: certs/launcher
      """;

  @TempDir Path folder;

  private Path file(String text) {
    Path file = folder.resolve("cluster.yaml");
    AtomicFiles.writeString(file, text);
    return file;
  }

  private static void assertSample(Path file) {
    ClusterFile read = ClusterFile.read(file);
    assertThat(read.agents())
        .map(Object::toString)
        .containsExactly("site-a.example:7400", "192.0.2.7:7500", "[2001:db8::1]:7400");
    assertThat(read.edges()).containsExactly(new int[] {0, 1}, new int[] {1, 2});
    assertThat(read.tls()).isEqualTo(file.resolveSibling("certs/launcher"));
  }

  @Test
  void theFirstFormatStillOpens() {
    assertSample(Shared.root().resolve("launcher/src/test/resources/clusters/v1/cluster.yaml"));
  }

  @Test
  void everyWayOfSavingItReadsTheSame() {
    Spellings.of(TYPED)
        .forEach(
            (name, bytes) -> {
              AtomicFiles.write(folder.resolve(name), bytes);
              assertSample(folder.resolve(name));
            });
  }

  @Test
  void soDoesEveryWayOfTypingIt() {
    assertSample(file(ClusterFile.read(file(TYPED)).toYaml()));
    assertSample(
        file(
            "---\nAgents :\n\t- Site-A.example\n\t- 192.0.2.7:7500\n\t- '2001:db8::1'\nedges:\n- [0,1]\n- - 1\n  - 2\nTLS: certs/launcher/\n"));
    assertSample(
        file(
            "{\n \"agents\": [site-a.example:7400, 192.0.2.7:7500, \"[2001:db8::1]\"],\n \"edges\": [[0,1],[1,2]], \"tls\": \"certs/launcher\"}"));
    assertThat(ClusterFile.read(file("agents:[a]\nedges:")))
        .extracting(ClusterFile::edges, ClusterFile::tls)
        .containsOnlyNulls();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          agents: [a, b]; egdes: [[0, 1]]        | line 2: unknown key 'egdes'
          agent: [a]                             | line 1: unknown key 'agent'
          agents: [a]; agents: [b]               | line 2: 'agents' is given twice
          format_version: 2; sites: [a]          | install a newer one
          agents: []                             | lists no agents
          agents: a:7400                         | line 1: expected a list
          agents: [a:74000]                      | 'a:74000' is not HOST:PORT
          agents: [https://a:7400]               | is not HOST:PORT
          agents: [my_site:7400]                 | no underscore
          agents: [a:7400, b, A]                 | agents 0 and 2 are both at a:7400
          agents: [a, b]; edges: [[1, 2]]        | line 2: there is no agent 2
          agents: [a, b]; edges: [0, 1]          | line 2: expected pairs
          agents: [a, b]; edges: [[0, 1, 1]]     | line 2: expected pairs
          agents: [a, b]; edges: [[0, -1]]       | not '-1'
          agents: [a, b]; edges: [[0, 0]]        | edge [0, 0]
          agents: [a, b, c]; edges: [[0, 1]]     | connected
          agents: [a]; tls: true                 | line 2: expected the launcher's TLS folder
          agents: [a]; tls:                      | for plain text leave the line out
          agents: [a]; tls: nowhere              | tls.crt: No such file
          agents: [a, b; tls: x                  | line 1: this is not YAML
          +1 1:0.5                               | is not a cluster file
          """)
  void aMistakeIsNamed(String lines, String message) {
    Path file = file(lines.replace("; ", "\n"));
    assertThatThrownBy(
            () -> {
              RunningAgents agents = RunningAgents.of(file);
              agents.graph(agents.settle(ClusterShape.of(OptionValues.NONE)), 0);
              agents.connect(Duration.ZERO).close();
            })
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void damageGivesAMessageOrAFileButNeverACrash() {
    Random random = new Random(1);
    String junk = "[]{}:,\"'#&*!|>-?%@ \n\t\0019a\\";
    int refused = 0;
    for (int trial = 0; trial < 400; trial++) {
      StringBuilder text = new StringBuilder(TYPED);
      for (int edit = 0; edit <= trial % 3; edit++) {
        text.setCharAt(random.nextInt(text.length()), junk.charAt(random.nextInt(junk.length())));
      }
      try {
        assertThat(ClusterFile.read(file(text.toString())).agents()).isNotEmpty();
      } catch (InputException e) {
        assertThat(e).hasMessageContaining("cluster.yaml");
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(200);
    assertThatThrownBy(() -> ClusterFile.read(file("agents: " + "[".repeat(100_000))))
        .isInstanceOf(InputException.class);
  }
}
