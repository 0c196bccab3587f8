package io.dcatalyst.launcher.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.common.collect.ObjectArrays;
import io.dcatalyst.common.testing.Shared;
import io.dcatalyst.launcher.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Inputs that release 0.1.0 answered wrongly, with the answers of statsmodels and scikit-learn. */
class KnownFaultsTest {
  @TempDir Path folder;

  private Cli train(Object... words) {
    return Cli.run(
        ObjectArrays.concat(
            new Object[] {"train --runtime threads --out", folder.resolve("out")},
            words,
            Object.class));
  }

  private Map<String, Object> result() {
    return Cli.json(folder.resolve("out/result.json"));
  }

  private double[] table(String name) {
    List<?> values = (List<?>) ((Map<?, ?>) result().get("tables")).get(name);
    return values.stream().mapToDouble(value -> ((Number) value).doubleValue()).toArray();
  }

  @Test
  @Tag("slow")
  void oneHugeCell() {
    train(Shared.file("faults/one-huge-cell.svm"), "--l2 0 --intercept").exits(0);

    assertThat((Double) result().get("objective")).isCloseTo(0.4293213675, within(1e-9));
    assertThat((Double) result().get("gap")).isLessThanOrEqualTo(1e-6);
  }

  @Test
  @Tag("slow")
  void separable() {
    Cli run = train(Shared.file("faults/separable.svm"), "--l2 0 --intercept").exits(0);

    assertThat(run.out()).doesNotContain("Converged", "certified");
    assertThat(run.err()).contains("separated, by feature 1,");
    assertThat(result()).containsEntry("stopped_by", "floor").containsEntry("gap", null);
  }

  @Test
  @Tag("slow")
  void aClassOfOne() {
    train(Shared.file("faults/class-of-one.svm"), "--cv 5 --intercept").exits(0);

    assertThat(DoubleStream.of(table("cv.score"))).allMatch(score -> score > 0.6 && score < 1.1);
    assertThat((Double) ((Map<?, ?>) result().get("settings")).get("l2"))
        .isCloseTo(0.008, within(0.001));
  }

  @Test
  @Tag("slow")
  void aNegativeSlopeUnderABound() {
    train(
            Shared.file("faults/negative-slope.svm"),
            "--loss squared --non-negative --l1 auto --cv 5 --intercept")
        .exits(0);

    assertThat(table("cv.l1")[0] * Math.pow(10, 0.4)).isCloseTo(7.277, within(0.001));
  }

  @Test
  void adviceFitsTheCause() {
    Path rows = Cli.writeRows(folder.resolve("rows"), 40, 1, 1, 2);

    assertThat(train(rows, "--tol 1e-30").exits(3).err())
        .contains("more rounds would not help")
        .doesNotContain("--max-rounds");
    assertThat(result()).containsEntry("stopped_by", "rounding");
    assertThat(train(rows, "--tol 1e-11 --max-rounds 6").exits(3).err())
        .contains("raise --max-rounds");
  }

  @ParameterizedTest
  @CsvSource({"-1, 1, 0, 1", "0, 1, 1, 2"})
  void sitesThatLabelDifferentlyAreNamed(int a, int b, int c, int d) throws IOException {
    String first = a + " 1:-1\n" + b + " 1:1\n";
    String second = c + " 1:-2\n" + d + " 1:2\n";

    Cli sites =
        train(
            Files.writeString(folder.resolve("a"), first),
            Files.writeString(folder.resolve("b"), second));
    Cli pooled =
        train(
            Files.writeString(folder.resolve("all"), first + second),
            "--agents 2 --partition contiguous");

    assertThat(sites.exits(0).err())
        .contains(
            "agent 0 has the labels %d, %d; agent 1 has the labels %d, %d".formatted(a, b, c, d));
    assertThat(pooled.exits(0).err()).doesNotContain("labels");
  }

  @Test
  void soIsASiteThatHasOnlyOneOfItsClasses() throws IOException {
    Cli run =
        train(
            Files.writeString(folder.resolve("a"), "0 1:-1\n1 1:1\n"),
            Files.writeString(folder.resolve("b"), "-1 1:-2\n"));

    assertThat(run.exits(0).err())
        .contains("agent 0 has the labels 0, 1; agent 1 has the label -1.");
  }

  @Test
  void notesCallATablesClassesByTheirNames() throws IOException {
    Cli run =
        train(
            Files.writeString(folder.resolve("a.csv"), "ill,x\n" + "no,-1\nyes,1\n".repeat(4)),
            Files.writeString(folder.resolve("b.csv"), "ill,x\nY,2\n" + "no,-2\n".repeat(4)),
            "--target ill --cv 2 --l2 0.1,1");

    assertThat(run.exits(0).err())
        .containsPattern("agent 0 has the labels .no., .yes.;")
        .containsPattern("leave out the rows with the label .Y.,");
  }
}
