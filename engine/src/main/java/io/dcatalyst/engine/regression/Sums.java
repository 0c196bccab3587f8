package io.dcatalyst.engine.regression;

import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.collective.Exchange;
import io.dcatalyst.engine.host.Disclosure;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Vectors that are summed over all agents in one message. */
final class Sums {
  private final Collectives collectives;
  private final List<Exchange> exchanges = new ArrayList<>();

  Sums(Collectives collectives) {
    this.collectives = collectives;
  }

  /** Returns the vector, which holds the total after {@link #run}. */
  double[] add(Disclosure what, double... vector) {
    if (vector.length > 0) {
      exchanges.add(collectives.summingSoon(what, vector));
    }
    return vector;
  }

  void run() {
    collectives.run(exchanges.toArray(Exchange[]::new));
  }

  /**
   * Turns vectors that are of no use into NaN, so that no huge number is ever summed. Zeros would
   * leave a total of the other sites alone.
   *
   * @return 1 if that was needed, to be counted over the sites, and else 0
   */
  static double clearUnless(boolean usable, double[]... vectors) {
    if (usable
        && Arrays.stream(vectors).flatMapToDouble(Arrays::stream).allMatch(Double::isFinite)) {
      return 0;
    }
    Arrays.stream(vectors).forEach(vector -> Arrays.fill(vector, Double.NaN));
    return 1;
  }
}
