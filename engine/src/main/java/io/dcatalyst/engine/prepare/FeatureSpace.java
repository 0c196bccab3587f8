package io.dcatalyst.engine.prepare;

import com.google.common.primitives.Doubles;
import io.dcatalyst.common.shard.FeatureIds;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.collective.Exchange;
import io.dcatalyst.engine.collective.FeatureRows;
import io.dcatalyst.engine.collective.Overlap;
import io.dcatalyst.engine.host.Disclosure;
import java.util.Arrays;
import java.util.Optional;

/**
 * The features that have a place in this agent's vectors.
 *
 * @param overlap present if they are only its own; else every agent has the same
 */
public record FeatureSpace(FeatureIds ids, Optional<Overlap> overlap) {
  public static FeatureSpace common(FeatureIds ids) {
    return new FeatureSpace(ids, Optional.empty());
  }

  /** How many have a place on some agent. */
  public int used() {
    return overlap.map(Overlap::used).orElse(ids.size());
  }

  /** Sums a vector of {@code width} numbers a feature; see {@link Collectives#summing}. */
  public Exchange summing(Collectives collectives, Disclosure what, double[] vector, int width) {
    return overlap.isPresent()
        ? collectives.summing(what, overlap.get(), vector, width)
        : collectives.summing(what, vector);
  }

  /** The largest of some totals of all features, from the largest among this agent's. */
  public double largest(Collectives collectives, Disclosure what, double here) {
    return overlap.isPresent() ? collectives.max(what, here) : here;
  }

  /** The whole model, from this agent's part of it. The intercept stays last. */
  public FeatureRows whole(Collectives collectives, double[] model, int outputs) {
    FeatureRows part = new FeatureRows(ids, model, outputs);
    if (overlap.isEmpty()) {
      return part;
    }
    FeatureRows all = collectives.unite(Disclosure.MODEL, part);
    double[] intercept = Arrays.copyOfRange(model, ids.size() * outputs, model.length);
    return new FeatureRows(all.ids(), Doubles.concat(all.numbers(), intercept), outputs);
  }
}
