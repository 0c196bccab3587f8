package io.dcatalyst.engine.catalog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.dcatalyst.engine.solver.constants.Constants;
import io.dcatalyst.engine.solver.method.LocalProblem;
import io.dcatalyst.engine.solver.method.SmoothPenalty;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The agents' constants against EJML's singular values, on drawn data. */
class ConstantsTest {
  private static final double L2 = 0.03;

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11})
  void agreeWithACentralComputationAndWithEachOther(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int agents = random.nextInt(2, 10);
    int count = random.nextInt(4, 200);
    int features = random.nextInt(1, 40);
    double offset = random.nextInt(3);
    double[][] rows = new double[count][features];
    DMatrixRMaj[] hessians = new DMatrixRMaj[agents];
    DMatrixRMaj mean = new DMatrixRMaj(features, features);
    for (int i = 0; i < agents; i++) {
      hessians[i] = CommonOps_DDRM.identity(features);
      CommonOps_DDRM.scale(L2, hessians[i]);
      for (int j = i * count / agents; j < (i + 1) * count / agents; j++) {
        Arrays.setAll(rows[j], k -> offset + random.nextGaussian());
        DMatrixRMaj row = new DMatrixRMaj(rows[j]);
        CommonOps_DDRM.multAddTransB((double) agents / count, row, row, hessians[i]);
      }
      CommonOps_DDRM.addEquals(mean, 1.0 / agents, hessians[i]);
    }
    double[] expected = {norm(mean), 0, 0, 0, L2};
    for (DMatrixRMaj hessian : hessians) {
      expected[1] = Math.max(expected[1], norm(hessian));
      expected[2] = Math.max(expected[2], norm(CommonOps_DDRM.subtract(hessian, mean, null)));
      expected[3] = Math.max(expected[3], CommonOps_DDRM.trace(hessian) - (features - 1) * L2);
    }

    List<double[]> found =
        SmallCluster.of(rows, random.doubles(count).toArray(), "ring", agents)
            .drive(
                SmallCluster.spec("sonata-f", "loss", "squared", "l2", L2),
                context -> {
                  Constants c = new LocalProblem(context, SmoothPenalty.NONE).constants();
                  return new double[] {c.l(), c.lMax(), c.beta(), c.lBar(), c.mu()};
                });

    assertThat(found).allSatisfy(own -> assertThat(own).isEqualTo(found.get(0)));
    for (int k = 0; k < expected.length; k++) {
      assertThat(found.get(0)[k])
          .as("constant " + k)
          .isCloseTo(expected[k], withinPercentage(1e-5));
    }
  }

  private static double norm(DMatrixRMaj matrix) {
    return NormOps_DDRM.inducedP2(matrix);
  }
}
