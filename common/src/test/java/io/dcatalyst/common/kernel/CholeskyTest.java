package io.dcatalyst.common.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.junit.jupiter.api.Test;

class CholeskyTest {
  private final Random random = new Random(1);

  private static double[] solvedByEjml(DMatrixRMaj matrix, double[] b) {
    DMatrixRMaj x = new DMatrixRMaj(b.length, 1);
    CommonOps_DDRM.solve(matrix, new DMatrixRMaj(b), x);
    return x.data;
  }

  @Test
  void solvesAsEjmlDoes() {
    for (int n : new int[] {1, 3, 4, 9, 50, 322}) {
      DMatrixRMaj matrix = RandomMatrices_DDRM.symmetricPosDef(n, random);
      double[] packed =
          IntStream.range(0, n * n).filter(i -> i % n <= i / n).mapToDouble(matrix::get).toArray();
      double[] b = random.doubles(n).toArray();
      double[] expected = solvedByEjml(matrix, b);

      new Cholesky(packed, n).solve(b);

      assertThat(b).containsExactly(expected, within(1e-10));
    }
  }

  @Test
  void aSingularMatrixStillSolvesWithinItsRange() {
    double[] b = {2, 2};

    new Cholesky(new double[] {1, 1, 1}, 2).solve(b);

    assertThat(b[0] + b[1]).isCloseTo(2, within(1e-9));
  }

  @Test
  void aGrowingFactorFollowsItsMembers() {
    int n = 40;
    DMatrixRMaj matrix = RandomMatrices_DDRM.symmetricPosDef(n, random);
    GrowingCholesky factor = new GrowingCholesky(matrix.get2DData());
    for (int index = 0; index < n; index++) {
      factor.append(index);
      if (index % 3 == 2) {
        factor.remove(random.nextInt(factor.size()));
      }
      int[] members = IntStream.range(0, factor.size()).map(factor::member).toArray();
      DMatrixRMaj part =
          CommonOps_DDRM.extract(matrix, members, members.length, members, members.length, null);
      double[] b = random.doubles(members.length).toArray();

      assertThat(factor.solve(b)).containsExactly(solvedByEjml(part, b), within(1e-10));
    }
  }
}
