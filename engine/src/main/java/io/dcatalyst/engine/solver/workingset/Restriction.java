package io.dcatalyst.engine.solver.workingset;

import io.dcatalyst.common.problem.DataTerm;
import io.dcatalyst.common.problem.L1Box;
import io.dcatalyst.common.problem.Problem;
import io.dcatalyst.common.shard.FeatureIds;
import io.dcatalyst.common.shard.Submatrix;
import io.dcatalyst.common.shard.WeightLayout;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A problem with the weights of all but some features held at zero. */
final class Restriction {
  private final Problem problem;
  private final int wholeDimension;

  /** The place in the whole model of each weight, the intercept's last. */
  private final int[] places;

  Restriction(Problem whole, L1Box box, FeatureIds features) {
    WeightLayout layout = whole.layout();
    wholeDimension = layout.dimension();
    int outputs = layout.outputs();
    int penalized = features.size() * outputs;
    places =
        IntStream.concat(
                IntStream.range(0, penalized)
                    .map(i -> features.id(i / outputs) * outputs + i % outputs),
                IntStream.range(layout.penalized(), layout.dimension()))
            .toArray();
    double[] scales = new double[box.scales().length == 0 ? 0 : penalized];
    Arrays.setAll(scales, i -> box.scales()[places[i]]);
    DataTerm data = whole.data();
    problem =
        new Problem(
            new DataTerm(
                Submatrix.of(data.design(), features),
                data.loss(),
                data.targets(),
                data.weights(),
                data.factor(),
                data.work(),
                data.offsets()),
            whole.l2(),
            new L1Box(penalized, box.l1(), box.lowest(), box.highest(), scales));
  }

  Problem problem() {
    return problem;
  }

  double[] restrict(double[] whole) {
    return Arrays.stream(places).mapToDouble(place -> whole[place]).toArray();
  }

  double[] extend(double[] part) {
    double[] whole = new double[wholeDimension];
    for (int i = 0; i < places.length; i++) {
      whole[places[i]] = part[i];
    }
    return whole;
  }
}
