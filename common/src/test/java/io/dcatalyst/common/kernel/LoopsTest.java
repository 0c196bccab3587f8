package io.dcatalyst.common.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The SIMD loops and their scalar fallback, against EJML, at every length around the lane count.
 */
class LoopsTest {
  private static final int ROWS = 4;
  private static final int[] ALL_ROWS = {0, 1, 2, 3};

  private final SplittableRandom random = new SplittableRandom(1);

  static Stream<Loops> loops() {
    return Stream.of(new ScalarLoops(), new VectorLoops());
  }

  private DMatrixRMaj draw(int rows, int columns) {
    return DMatrixRMaj.wrap(rows, columns, random.doubles((long) rows * columns, -1, 1).toArray());
  }

  @ParameterizedTest
  @MethodSource("loops")
  void productsWithRows(Loops loops) {
    for (int n = 1; n < 70; n++) {
      DMatrixRMaj a = draw(ROWS, n);
      DMatrixRMaj x = draw(n, 1);
      double[] expected = CommonOps_DDRM.mult(a, x, null).data;
      double[] four = new double[ROWS];

      loops.dot4(a.data, 0, n, x.data, 0, n, four, 0);

      assertThat(four).containsExactly(expected, within(1e-13));
      assertThat(loops.dot(a.data, 2 * n, x.data, 0, n)).isCloseTo(expected[2], within(1e-13));
    }
  }

  @ParameterizedTest
  @MethodSource("loops")
  void productsWithAPanel(Loops loops) {
    for (int n = 1; n < 40; n++) {
      DMatrixRMaj a = draw(ROWS, n);
      DMatrixRMaj panel = draw(n, Loops.PANEL);
      double[] product = new double[ROWS * Loops.PANEL];

      loops.timesPanel(a.data, new int[] {0, n, 2 * n, 3 * n}, panel.data, n, product);

      assertThat(product).containsExactly(CommonOps_DDRM.mult(a, panel, null).data, within(1e-13));
    }
  }

  @ParameterizedTest
  @MethodSource("loops")
  void sumsOfRows(Loops loops) {
    for (int n = loops.lanes(); n < 70; n++) {
      DMatrixRMaj a = draw(ROWS, n);
      DMatrixRMaj alphas = draw(1, ROWS);
      double[] expected = CommonOps_DDRM.mult(alphas, a, null).data;
      double[] together = new double[n];
      double[] oneByOne = new double[n];
      double[] gathered = new double[n];

      loops.axpy4(alphas.data, 0, a.data, 0, n, 2 * n, 3 * n, together, 0, n);
      for (int row : ALL_ROWS) {
        loops.axpy(alphas.data[row], a.data, row * n, oneByOne, 0, n);
      }
      loops.sumRows(alphas.data, ALL_ROWS, ROWS, a.data, n, gathered, 0);

      assertThat(together).containsExactly(expected, within(1e-13));
      assertThat(oneByOne).containsExactly(expected, within(1e-13));
      assertThat(gathered).containsExactly(expected, within(1e-13));
    }
  }

  @ParameterizedTest
  @MethodSource("loops")
  void outerProducts(Loops loops) {
    for (int n = loops.lanes(); n < 40; n++) {
      DMatrixRMaj alphas = draw(ROWS, 1);
      DMatrixRMaj x = draw(1, n);
      DMatrixRMaj expected = draw(ROWS, n);
      double[] y = expected.data.clone();
      CommonOps_DDRM.multAdd(alphas, x, expected);

      loops.addToRows(alphas.data, ALL_ROWS, ROWS, x.data, 0, n, y);

      assertThat(y).containsExactly(expected.data, within(1e-13));
    }
  }

  @Test
  void compilingALoopChangesNoBit() {
    Loops loops = new VectorLoops();
    double[] a = draw(1, 203).data;
    double[] b = draw(1, 203).data;
    double first = loops.dot(a, 0, b, 0, a.length);
    int different = 0;
    for (int call = 0; call < 300_000; call++) {
      different += loops.dot(a, 0, b, 0, a.length) == first ? 0 : 1;
    }
    assertThat(different).isZero();
  }
}
