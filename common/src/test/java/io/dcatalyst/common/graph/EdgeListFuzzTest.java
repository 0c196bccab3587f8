package io.dcatalyst.common.graph;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.io.TextInput;
import io.dcatalyst.common.testing.Fuzzing;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import org.junit.jupiter.api.Test;

/** Any bytes are refused, or give a graph on which gossip converges. */
public class EdgeListFuzzTest {
  public static void fuzzerTestOneInput(byte[] input) {
    Adjacency graph;
    try (InputStream text = TextInput.decode(new ByteArrayInputStream(input))) {
      graph = EdgeList.requireConnected(EdgeList.read("input", text, 6), "input");
    } catch (InputException | IOException refused) {
      return;
    }
    for (WeightRule rule : WeightRule.values()) {
      double rho = rule.weigh(graph).rho();
      if (!(rho >= 0 && rho < 0.99)) {
        throw new AssertionError(rule + " gives rho = " + rho);
      }
    }
  }

  @Test
  void survivesDamagedSeeds() throws IOException {
    Fuzzing.replay("edges", 500, EdgeListFuzzTest::fuzzerTestOneInput);
  }
}
