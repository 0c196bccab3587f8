package io.dcatalyst.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.common.util.concurrent.Uninterruptibles;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.dcatalyst.agent.job.AgentLog;
import io.dcatalyst.agent.service.AgentServer;
import io.dcatalyst.agent.transport.grpc.Access;
import io.dcatalyst.common.testing.TestData;
import io.dcatalyst.engine.testing.DenseData;
import io.dcatalyst.launcher.data.UserData;
import io.dcatalyst.launcher.testing.Cli;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.lang.reflect.Executable;
import java.lang.reflect.Modifier;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(600)
class ApiTest {
  @TempDir Path folder;

  @Test
  void filesArraysAndTheCommandLineGiveTheSameModel() {
    Path file = TestData.file("two-classes");
    Cli.run("train", file, "--l1 0.01 --intercept --runtime threads --out", folder).exits(0);
    DenseData table = DenseData.of("two-classes");
    int[][] columns = new int[table.size()][];
    double[][] values = new double[table.size()][];
    for (int j = 0; j < columns.length; j++) {
      double[] row = table.rows()[j];
      columns[j] =
          IntStream.iterate(row.length - 1, i -> i >= 0, i -> i - 1)
              .filter(i -> row[i] != 0)
              .toArray();
      values[j] = Arrays.stream(columns[j]).mapToDouble(i -> row[i]).toArray();
    }
    Trainer trainer = Trainer.create().l1(0.01).intercept();
    for (Dataset data :
        List.of(
            Dataset.file(file),
            Dataset.dense(table.rows(), table.labels()),
            Dataset.sparse(columns, values, table.labels()))) {
      TrainingResult result = trainer.train(data);
      assertThat(result.converged()).isTrue();
      assertThat(result.gap().orElseThrow()).isLessThanOrEqualTo(1e-6);
      result.model().save(folder.resolve("api.txt"));
      assertThat(folder.resolve("api.txt")).hasSameBinaryContentAs(folder.resolve("model.txt"));
    }
  }

  @Test
  void aLoadedModelPredictsAsTheCommandDoes() throws IOException {
    Path file = TestData.file("six-classes");
    List<Long> rounds = new ArrayList<>();
    TrainingResult result =
        Trainer.create()
            .intercept()
            .option("--cv", "3")
            .option("-c", "1,10")
            .out(folder)
            .start(Dataset.file(file), (round, objective, gap) -> rounds.add(round))
            .await();
    assertThat(rounds).isSorted().endsWith(result.rounds());
    assertThat(result.tables().get("cv.l2")).hasSize(2).contains(result.penalties().get("l2"));
    assertThat(folder.resolve("report.html")).exists();
    LinearModel model = LinearModel.load(folder);
    List<String> lines =
        Cli.run("predict", folder, file, "--probability").exits(0).out().lines().toList();
    DenseData table = DenseData.of("six-classes");
    double right = 0;
    for (int j = 0; j < table.size(); j++) {
      double[] row = table.rows()[j];
      double[] printed =
          Stream.of(lines.get(j + 1).split(" ")).mapToDouble(Double::parseDouble).toArray();
      assertThat(model.predict(row)).isEqualTo(printed[0]);
      assertThat(model.probabilities(row))
          .containsExactly(Arrays.copyOfRange(printed, 1, 7), within(1e-5));
      right += printed[0] == table.labels()[j] ? 1 : 0;
    }
    assertThat(model.evaluate(file).get("accuracy")).isCloseTo(right / table.size(), within(1e-12));
    assertThat(model.scores(new int[] {2, 500}, new double[] {3, 1})[4])
        .isEqualTo(3 * model.weights(4)[2] + model.intercept(4));
  }

  @Test
  void aCancelledRunEndsAndLeavesNoModel() throws InterruptedException {
    Dataset data = Dataset.file(Cli.writeRows(folder.resolve("rows"), 60, 1, 3000, 0.1));
    Trainer slow =
        Trainer.create()
            .algorithm("extra")
            .agents(3)
            .option("--cv", "2")
            .option("--l2", "1e-2,1e-3")
            .option("--max-rounds", "1e12")
            .out(folder.resolve("out"));
    CountDownLatch running = new CountDownLatch(1);
    CountDownLatch cancelled = new CountDownLatch(1);
    TrainingRun run =
        slow.start(
            data,
            (rounds, objective, gap) -> {
              running.countDown();
              Uninterruptibles.awaitUninterruptibly(cancelled);
            });
    running.await();
    run.cancel();
    cancelled.countDown();
    assertThatThrownBy(run::await).isInstanceOf(CancellationException.class);
    assertThat(run.isDone()).isTrue();
    assertThat(folder.resolve("out/model.txt")).doesNotExist();
  }

  @Test
  void sitesThatDifferInWidthAndClassesSelectAModelTogether() throws IOException {
    String narrow = "1 1:1\n2 1:-1\n1 1:0.7\n2 1:-0.2\n1 1:-0.3\n2 1:-2\n";
    String wide = "3 2:1 3:4\n3 1:0.1 2:2\n2 1:-1 3:1\n3 2:0.5\n2 1:-0.6 2:0.6\n3 2:3 3:-1\n";
    Trainer trainer =
        Trainer.create()
            .option("--cv", "3")
            .option("--l1", "auto")
            .l2(0.01)
            .flag("--standardize")
            .option("--class-weight", "balanced");
    try (AgentServer first = site("a", narrow);
        AgentServer second = site("b", wide)) {
      Path cluster =
          Files.writeString(
              folder.resolve("cluster.yaml"),
              "agents: [\"127.0.0.1:%d\", \"127.0.0.1:%d\"]%n"
                  .formatted(first.port(), second.port()));
      TrainingResult apart = trainer.cluster(cluster).train(Dataset.onAgents());
      TrainingResult pooled =
          trainer
              .agents(2)
              .option("--partition", "contiguous")
              .train(Dataset.file(Files.writeString(folder.resolve("all"), narrow + wide)));
      assertThat(apart.model().labels()).containsExactly(1, 2, 3);
      assertThat(apart.tables().get("cv.score")).isEqualTo(pooled.tables().get("cv.score"));
      assertThat(apart.model().weights(2)).hasSize(3).isEqualTo(pooled.model().weights(2));
    }
  }

  private AgentServer site(String name, String rows) throws IOException {
    return AgentServer.start(
        new AgentServer.Options(
            new InetSocketAddress(InetAddress.getLoopbackAddress(), 0),
            folder.resolve(name),
            UserData.of(Files.writeString(folder.resolve(name + ".svm"), rows)),
            Access.OPEN,
            1,
            new AgentLog(new PrintStream(OutputStream.nullOutputStream())),
            job -> true),
        setup -> setup);
  }

  @Test
  void badInputNamesItsCause() {
    double[] labels = {1, -1};
    Dataset fine = Dataset.dense(new double[][] {{1}, {2}}, labels);
    Trainer trainer = Trainer.create();
    refused(() -> trainer.option("--l3", "1").train(fine), "--l3");
    refused(() -> trainer.l2(-1).train(fine), "--l2 -1.0");
    refused(() -> trainer.flag("--resume").train(fine), "--out");
    refused(() -> trainer.train(Dataset.onAgents()), "--cluster");
    refused(() -> Dataset.dense(new double[][] {{1}}, labels), "1 rows, but 2 labels");
    refused(
        () -> trainer.train(Dataset.dense(new double[][] {{1}, {1, 2}}, labels)),
        "row 1: it has 2");
    refused(
        () -> trainer.train(Dataset.dense(new double[][] {{1}, {Double.NaN}}, labels)),
        "row 1: column 0 is NaN");
    refused(
        () ->
            trainer.train(
                Dataset.sparse(new int[][] {{3, 3}, {}}, new double[][] {{1, 2}, {}}, labels)),
        "column 3 comes twice");
    refused(() -> Dataset.file(folder.resolve("missing")), "missing");
    refused(() -> LinearModel.load(folder), "model.txt");
  }

  private static void refused(ThrowingCallable call, String message) {
    assertThatThrownBy(call)
        .hasMessageContaining(message)
        .isInstanceOfSatisfying(
            DCatalystException.class,
            e -> assertThat(e.kind()).isEqualTo(DCatalystException.Kind.BAD_INPUT));
  }

  @Test
  void noPublicSignatureNamesAnInternalType() {
    List<String> signatures =
        new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests())
                .importPackages("io.dcatalyst.api", "io.dcatalyst.spi")
                .stream()
                .map(JavaClass::reflect)
                .filter(type -> Modifier.isPublic(type.getModifiers()))
                .flatMap(
                    type ->
                        Stream.<Executable>concat(
                            Stream.of(type.getMethods()), Stream.of(type.getConstructors())))
                .map(Executable::toGenericString)
                .toList();
    assertThat(signatures)
        .anyMatch(s -> s.contains("Subproblem.gossip"))
        .noneMatch(s -> s.matches(".*(io\\.dcatalyst\\.(?!api|spi)|com\\.google).*"));
  }
}
