package io.dcatalyst.launcher.compatibility;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Sets;
import com.google.common.io.Resources;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A program written against release 0.1.0 keeps working. The descriptions are what {@link Surface}
 * says of that release, and must never be edited. The build checks the Java API, with japicmp.
 */
class ReleasedSurfaceTest {
  @Test
  void everyCommandAndFlagIsKept() throws IOException {
    Set<String> released = released("commands.txt");
    released.removeIf(fact -> fact.contains(Surface.REQUIRES));
    assertKept(released, Surface.commands());
  }

  @Test
  void noReleasedCommandRequiresMore() throws IOException {
    Set<String> released = released("commands.txt");
    assertThat(Sets.difference(Surface.commands(), released))
        .filteredOn(fact -> fact.contains(Surface.REQUIRES))
        .noneMatch(fact -> released.contains(fact.substring(0, fact.indexOf(Surface.REQUIRES))));
  }

  @Test
  void everyRpcAndFieldNumberIsKept() throws IOException {
    assertKept(released("protobuf.txt"), Surface.protobuf());
  }

  @Test
  void everyOutputFieldIsKept(@TempDir Path scratch) throws IOException {
    assertKept(released("outputs.txt"), Surface.outputs(scratch));
  }

  private static void assertKept(Set<String> released, Set<String> now) {
    assertThat(released).isNotEmpty();
    assertThat(Sets.difference(released, now)).as("released, but removed or changed").isEmpty();
  }

  private static Set<String> released(String file) throws IOException {
    return new TreeSet<>(
        Resources.readLines(Resources.getResource("released/0.1.0/" + file), UTF_8));
  }
}
