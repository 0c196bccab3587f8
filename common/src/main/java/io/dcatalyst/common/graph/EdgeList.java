package io.dcatalyst.common.graph;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.io.DecimalParser;
import io.dcatalyst.common.io.FileErrors;
import io.dcatalyst.common.io.TextInput;
import io.dcatalyst.common.io.TextLines;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;

/** Graphs that a user gives edge by edge: in a file, two agent ids on each line. */
final class EdgeList {
  private static final int MAX_LINE_BYTES = 1 << 16;
  private static final int MAX_IDS_LISTED = 10;

  private EdgeList() {}

  static Adjacency read(Path file, int agents) {
    try (InputStream text = TextInput.open(file)) {
      return read(file.toString(), text, agents);
    } catch (IOException e) {
      throw FileErrors.cannotRead(file, e);
    }
  }

  static Adjacency read(String name, InputStream text, int agents) throws IOException {
    Adjacency graph = new Adjacency(agents);
    // NetworkX ends each line with {}, and spreadsheets may quote.
    TextLines lines = new TextLines(name, text, MAX_LINE_BYTES, ",;\"{}");
    List<String> words = lines.next();
    while (words != null && isHeading(words)) {
      words = lines.next();
    }
    if (words == null && agents > 1) {
      throw new InputException(
          name + " has no edges: expected lines of two agent ids, such as '0 1'");
    }
    for (; words != null; words = lines.next()) {
      if (words.size() != 2) {
        throw lines.error(
            "expected two agent ids, such as '0 1', but found "
                + FileErrors.quote(String.join(" ", words))
                + (words.size() == 3 ? "; an edge's weight comes from --weights" : ""));
      }
      int a = id(words.get(0), lines);
      int b = id(words.get(1), lines);
      String hint = Math.max(a, b) >= agents ? "; --agents sets how many there are" : "";
      add(graph, a, b, problem -> lines.error(problem + hint));
    }
    return graph;
  }

  /** Such as "source,target". With no digit in it, it cannot be a mistyped edge. */
  private static boolean isHeading(List<String> words) {
    return String.join("", words).chars().noneMatch(Character::isDigit);
  }

  private static int id(String word, TextLines lines) {
    // NumPy saves whole numbers as 1.000000000000000000e+00.
    double id = DecimalParser.parse(word).orElse(Double.NaN);
    if (id != (int) id) {
      throw lines.error(FileErrors.quote(word) + " is not an agent id, a whole number from 0");
    }
    return (int) id;
  }

  static void add(Adjacency graph, int a, int b, Function<String, InputException> error) {
    for (int id : new int[] {a, b}) {
      if (id < 0 || id >= graph.size()) {
        throw error.apply(
            "there is no agent "
                + id
                + ": with "
                + graph.size()
                + " agents the ids run from 0 to "
                + (graph.size() - 1));
      }
    }
    if (a == b) {
      throw error.apply("agent " + a + " is joined to itself");
    }
    graph.add(a, b);
  }

  static Adjacency requireConnected(Adjacency graph, String name) {
    List<Integer> apart = graph.unreachable();
    if (apart.isEmpty()) {
      return graph;
    }
    String ids = apart.subList(0, Math.min(apart.size(), MAX_IDS_LISTED)).toString();
    throw new InputException(
        name
            + ": the graph of "
            + graph.size()
            + " agents is disconnected: no path leads from agent 0 to "
            + (apart.size() == 1 ? "agent " : "agents ")
            + ids.substring(1, ids.length() - 1)
            + (apart.size() > MAX_IDS_LISTED ? ", ..." : ""));
  }
}
