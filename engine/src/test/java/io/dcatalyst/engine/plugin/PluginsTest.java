package io.dcatalyst.engine.plugin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.dcatalyst.common.kernel.Workers;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.common.shard.Shard;
import io.dcatalyst.engine.TrainingProgram;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.fit.Fit;
import io.dcatalyst.engine.fit.Trace;
import io.dcatalyst.engine.host.Host;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.host.MemoryCluster;
import io.dcatalyst.engine.host.Outcome;
import io.dcatalyst.engine.prepare.Site;
import io.dcatalyst.engine.prepare.Strengths;
import io.dcatalyst.engine.prepare.Survey;
import io.dcatalyst.engine.prepare.TrainingSet;
import io.dcatalyst.engine.solver.Diagnostics;
import io.dcatalyst.engine.solver.SolverContext;
import io.dcatalyst.engine.testing.DenseData;
import io.dcatalyst.engine.testing.Jobs;
import io.dcatalyst.spi.LossPlugin;
import io.dcatalyst.spi.MethodPlugin;
import io.dcatalyst.spi.PenaltyPlugin;
import io.dcatalyst.spi.Subproblem;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Plug-ins that restate something built in must give its results. */
public class PluginsTest {
  public static final class Quadratic implements LossPlugin {
    @Override
    public String name() {
      return "quadratic";
    }

    @Override
    public boolean classifies() {
      return false;
    }

    @Override
    public double value(double score, double target) {
      return Math.pow(score - target, 2) / 2;
    }

    @Override
    public double slope(double score, double target) {
      return score - target;
    }

    @Override
    public double curvature(double score, double target) {
      return maxCurvature();
    }

    @Override
    public double maxCurvature() {
      return 1;
    }
  }

  public static final class Absolute implements PenaltyPlugin {
    @Override
    public String name() {
      return "absolute";
    }

    @Override
    public double value(double[] w, int outputs) {
      return Arrays.stream(w).map(Math::abs).sum();
    }

    @Override
    public void prox(double[] w, int outputs, double step) {
      Arrays.setAll(w, i -> w[i] - Math.max(-step, Math.min(step, w[i])));
    }
  }

  /** Not registered, since every test of all methods would then take it up. */
  private static final class Tracking implements MethodPlugin {
    @Override
    public String name() {
      return "tracking";
    }

    @Override
    public Iteration start(Subproblem f) {
      double[] x = f.x();
      double[] y = f.savedGradient("y");
      double[] g = f.savedGradient("g");
      double step = 0.5 / f.smoothness();
      return () -> {
        Arrays.setAll(x, i -> x[i] - step * y[i]);
        f.gossip(x, y);
        Arrays.setAll(y, i -> y[i] - g[i]);
        f.gradient(x, g);
        Arrays.setAll(y, i -> y[i] + g[i]);
      };
    }
  }

  @Test
  void aLossAndAPenaltyAreFoundAndCertified() {
    DenseData data = DenseData.of("regression");
    String shared = " l2=0.01 intercept=true";
    Outcome builtIn = Jobs.train(Jobs.spec("loss=squared l1=0.3" + shared), data);
    Outcome plugged = Jobs.train(Jobs.spec("loss=quadratic penalty=absolute=0.3" + shared), data);
    assertThat(plugged.gap()).isLessThanOrEqualTo(1e-6);
    assertThat(plugged.objective()).isCloseTo(builtIn.objective(), withinPercentage(1e-4));
    assertThat(plugged.weights()).contains(0);
  }

  @Test
  void anUnknownNameListsWhatThereIs() {
    assertThatThrownBy(() -> TrainingProgram.check(Jobs.spec("loss=cubic")))
        .hasMessageEndingWith("poisson, quadratic");
    assertThatThrownBy(() -> TrainingProgram.check(Jobs.spec("penalty=tv")))
        .hasMessageContaining("found: absolute");
  }

  @Test
  void anAcceleratedMethodReachesTheOptimumAndSurvivesRestarts() {
    DenseData data = DenseData.of("two-classes");
    List<Shard> shards = data.deal("by-label", 4);
    TrainingSpec spec = Jobs.spec("l2=0.02");
    double optimum = Jobs.train(spec, data).objective();
    MemoryCluster.run(
        Jobs.ring(4),
        real -> {
          Shard shard = shards.get(real.network().id());
          Fit.Result result = fit(spec, shard, real);
          assertThat(result.status()).isEqualTo(Outcome.Status.CONVERGED);
          assertThat(result.certificate().objective()).isCloseTo(optimum, withinPercentage(1e-4));
          Jobs.Survived<Fit.Result> restarted =
              Jobs.restartingAtEverySafePoint(real, host -> fit(spec, shard, host));
          assertThat(restarted.restarts()).isGreaterThan(20);
          assertThat(restarted.result().certificate().w()).isEqualTo(result.certificate().w());
          return true;
        });
  }

  private static Fit.Result fit(TrainingSpec spec, Shard shard, Host host) {
    Memory memory = host.memory();
    Collectives collectives = Collectives.over(host.network(), memory.scope("peers"));
    Survey survey = Survey.take(shard, true, spec, collectives, memory);
    SolverContext context =
        TrainingSet.whole(new Site(spec, shard, survey, Workers.NONE, n -> {}), collectives, memory)
            .context(
                Strengths.of(spec, survey.rows()),
                new double[survey.features()],
                spec,
                collectives,
                memory.scope("solver"),
                new Diagnostics());
    Trace trace = new Trace(host, collectives, memory.scope("trace"));
    return new Fit(
            PluginMethod.of(new Tracking()).accelerated(), context, memory.scope("fit"), trace)
        .run(host::safePoint);
  }
}
