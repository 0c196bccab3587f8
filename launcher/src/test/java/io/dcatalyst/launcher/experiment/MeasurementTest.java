package io.dcatalyst.launcher.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.dcatalyst.common.graph.Topologies;
import io.dcatalyst.common.testing.Shared;
import io.dcatalyst.engine.solver.method.HuberPenalty;
import io.dcatalyst.launcher.experiment.Curve.Cost;
import io.dcatalyst.launcher.experiment.Curve.Point;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The instruments, against the paper's constants, a reference optimum and hand counts. */
class MeasurementTest {
  private static DistributedProblem dealt(Objective objective, int agents) {
    Mnist mnist = MnistFiles.read(Shared.file("data/mnist"), objective.rows());
    return new DistributedProblem(
        objective,
        Topologies.create("erdos-renyi:0.5", agents, "metropolis", 0),
        mnist.shards(objective.rows(), agents));
  }

  private static Objective huber() {
    return Objective.of("squared", 600, 0, 0)
        .withHuber(new HuberPenalty(0.5, 0.5), new HuberPenalty(0.5, 50));
  }

  @Test
  @Tag("slow")
  void theFullElasticNetHasThePapersConstantsAndTheReferenceOptimum() {
    DistributedProblem problem = dealt(Objective.of("logistic", 60_000, 0.5, 0.01), 30);
    MethodRunner runner = new MethodRunner(problem, 0, true);

    assertThat(runner.constants().get("L")).isCloseTo(20.05 * 0.5, withinPercentage(0.1));
    assertThat(runner.constants().get("beta")).isCloseTo(3.15 * 0.5, withinPercentage(0.1));
    assertThat(new CentralOptimum(problem, 1e-15).optimalValue())
        .isCloseTo(0.5993020368089, within(1e-12));
  }

  @Test
  @Tag("slow")
  void theSmallerProblemsHaveThePapersConstants() {
    MethodRunner finiteSum =
        new MethodRunner(dealt(Objective.of("logistic", 6000, 1e-4, 1e-7), 30), 0, false);

    assertThat(finiteSum.constants().get("L_bar_max")).isCloseTo(27.3316, within(1e-4));
    assertThat(new MethodRunner(dealt(huber(), 30), 0, false).constants().get("L"))
        .isCloseTo(39.78, withinPercentage(0.1));
  }

  @Test
  @Tag("slow")
  void aCurveCountsTheMethodsOwnWorkAndNothingElse() {
    DistributedProblem problem = dealt(Objective.of("logistic", 120, 0.5, 0).withLastL2(0.05), 5);
    MethodSetting method = MethodSetting.of("dcatalyst-sonata-l", "gossip_rounds=3");

    Curve curve =
        new MethodRunner(problem, 0, false)
            .run(
                method,
                new Budget(1e-14, 10_000, 10_000),
                new CentralOptimum(problem, 1e-22),
                p -> {});

    Point last = curve.last();
    long messagesInARound = 2L * problem.topology().edges().size();
    assertThat(last.error()).isLessThan(1e-14);
    assertThat(last.rounds()).isEqualTo(2 * 3 * last.steps());
    assertThat(last.bytes()).isEqualTo(last.rounds() * messagesInARound * 784 * Double.BYTES);
    assertThat(last.passes()).isEqualTo((double) last.steps() + 1);
  }

  /** ‖∇M‖²/(2δ) ≤ M − M* ≤ u − u*, since M is δ-smooth. */
  @Test
  @Tag("slow")
  void theMoreauMeasureIsBoundedByTheErrorAndFallsWithIt() {
    DistributedProblem problem = dealt(huber(), 5);

    Curve curve =
        new MethodRunner(problem, 0, false)
            .run(
                ElasticNet.LINEAR,
                new Budget(1e-7, 4000, 4000),
                new CentralOptimum(problem, 1e-16),
                p -> {});

    List<Point> measured = curve.points().stream().filter(p -> !Double.isNaN(p.moreau())).toList();
    assertThat(measured).hasSize(4).allMatch(p -> 0 < p.moreau() && p.moreau() < p.error());
    assertThat(measured.get(3).moreau()).isLessThan(measured.get(0).moreau() / 100);
  }

  @Test
  void aCostIsReadFromWhereTheErrorStaysDown() {
    Curve curve =
        new Curve(
            "dips early",
            "",
            List.of(point(0, 1), point(10, 1e-5), point(20, 1e-2), point(40, 1e-6)));

    assertThat(curve.costTo(1e-4, Cost.ROUNDS)).isCloseTo(30, within(1e-9));
    assertThat(curve.costTo(1e-7, Cost.ROUNDS)).isInfinite();
  }

  private static Point point(long rounds, double error) {
    return new Point(rounds, rounds, 0, 0, 0, error, Double.NaN);
  }
}
