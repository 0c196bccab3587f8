package io.dcatalyst.launcher.experiment;

import io.dcatalyst.common.graph.Topology;
import io.dcatalyst.common.kernel.Workers;
import io.dcatalyst.common.problem.DataTerm;
import io.dcatalyst.common.problem.L1Box;
import io.dcatalyst.common.problem.Problem;
import io.dcatalyst.common.problem.SeparateLosses;
import io.dcatalyst.common.shard.Design;
import io.dcatalyst.common.shard.Shard;
import io.dcatalyst.common.shard.WeightLayout;
import io.dcatalyst.engine.plugin.Plugins;
import io.dcatalyst.engine.solver.method.SmoothPenalty;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** An objective, dealt out to the agents of a graph. */
record DistributedProblem(Objective objective, Topology topology, List<Shard> shards) {
  static final WeightLayout LAYOUT = new WeightLayout(Mnist.PIXELS, 1, false);

  int agents() {
    return topology.size();
  }

  long entries() {
    return shards.stream().mapToLong(Shard::entries).sum();
  }

  /** One agent's f_i, but for its {@link #huber} penalty, and r. */
  Problem problem(int agent, LongConsumer work) {
    Shard shard = shards.get(agent);
    DataTerm data =
        new DataTerm(
            new Design(shard, 1, LAYOUT, null, Workers.NONE),
            new SeparateLosses(Plugins.loss(objective.spec(agents())), 1),
            IntStream.range(0, shard.rows()).mapToDouble(shard::label).toArray(),
            DoubleStream.generate(() -> 1).limit(shard.rows()).toArray(),
            (double) agents() / objective.rows(),
            work);
    return new Problem(
        data,
        isLast(agent) ? objective.lastL2() : objective.l2(),
        L1Box.lasso(LAYOUT.penalized(), objective.l1()));
  }

  SmoothPenalty huber(int agent) {
    return isLast(agent) ? objective.lastHuber() : objective.huber();
  }

  private boolean isLast(int agent) {
    return agent == agents() - 1;
  }
}
