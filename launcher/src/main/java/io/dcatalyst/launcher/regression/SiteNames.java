package io.dcatalyst.launcher.regression;

import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** What readers call the levels of {@code .site}. */
final class SiteNames {
  private SiteNames() {}

  /** By agent: its source without folders and extension, or else whatever tells all apart. */
  static List<String> of(List<String> sources) {
    List<String> stems =
        sources.stream()
            .map(name -> name.replaceFirst("^.*[/\\\\]", "").replaceFirst("(\\.[a-z]\\w*)+$", ""))
            .toList();
    if (Set.copyOf(stems).size() == sources.size()) {
      return stems;
    }
    return Set.copyOf(sources).size() == sources.size()
        ? sources
        : IntStream.range(0, sources.size()).mapToObj(id -> "agent " + id).toList();
  }
}
