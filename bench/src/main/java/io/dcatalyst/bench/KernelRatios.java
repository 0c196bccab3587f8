package io.dcatalyst.bench;

import io.dcatalyst.bench.jmh.BandwidthBenchmark;
import io.dcatalyst.bench.jmh.GradientBenchmark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs the JMH benchmarks, and sets each beside its peer. */
final class KernelRatios {
  private final Map<String, Double> millis = new HashMap<>();

  private KernelRatios() {}

  static void run(DataFiles files) throws IOException, InterruptedException, RunnerException {
    Path mnist = files.mnist(false);
    KernelRatios ratios = new KernelRatios();
    ratios.measure(files, mnist);
    ResultTable.start(
        "kernel", "ours, ms", "peer", "peer, ms", "peer over ours", "share of memory bandwidth");
    ratios.gradientRow("dense, 20,000 × 784", "dense", GradientBenchmark.DENSE_BYTES);
    ratios.gradientRow("sparse, MNIST", "mnist", 12.0 * (double) Shards.read(mnist).entries());
    ratios.gradientRow("sparse, a9a", "a9a", 0);
    ratios.gradientRow("sparse, news20", "news20", 0);
    // LIBLINEAR reads the whole file before it refuses a negative C.
    Commands commands = new Commands(files);
    double reading =
        Commands.median(
            3,
            () ->
                commands.time(
                    List.of("liblinear-train", "-c", "-1", mnist.toString()), Map.of(), 1));
    row(
        "parse MNIST, " + Files.size(mnist) / 1_000_000 + " MB",
        ratios.of("parse"),
        "LIBLINEAR",
        1000 * reading,
        "");
    for (String length : List.of("784", "62061")) {
      row(
          "gossip round, " + length + " numbers",
          ratios.of("gossip" + length),
          "bare gRPC stream",
          ratios.of("bare" + length),
          "");
    }
    ResultTable.end();
    System.out.println(
        "One core reads memory at " + ResultTable.number(ratios.bandwidth() / 1e6) + " GB/s.\n");
  }

  private void measure(DataFiles files, Path mnist) throws IOException, RunnerException {
    OptionsBuilder options = new OptionsBuilder();
    options
        .include("io.dcatalyst.bench.jmh")
        .jvmArgsAppend(
            "-Dbench.mnist=" + mnist,
            "-Dbench.a9a=" + files.set("a9a"),
            "-Dbench.news20=" + files.news20())
        .forks(1)
        .measurementIterations(5)
        .measurementTime(TimeValue.milliseconds(400))
        .shouldFailOnError(true)
        .verbosity(VerboseMode.SILENT);
    for (RunResult result : new Runner(options.build()).run()) {
      String name = result.getPrimaryResult().getLabel();
      for (String key : result.getParams().getParamsKeys()) {
        name += result.getParams().getParam(key);
      }
      millis.put(name, result.getPrimaryResult().getStatistics().getPercentile(50));
    }
  }

  private double of(String name) {
    return Objects.requireNonNull(millis.get(name), name);
  }

  /** Bytes a millisecond. */
  private double bandwidth() {
    return BandwidthBenchmark.BYTES / of("read");
  }

  /** {@code bytes} is 0 for data that fits the cache. */
  private void gradientRow(String title, String data, double bytes) {
    double ours = of("fused" + data);
    String share =
        bytes == 0 ? "fits the cache" : ResultTable.count(100 * bytes / ours / bandwidth()) + "%";
    row("loss and gradient, " + title, ours, "EJML", of("ejml" + data), share);
  }

  private static void row(String title, double ours, String peer, double theirs, String share) {
    ResultTable.row(
        title,
        ResultTable.number(ours),
        peer,
        ResultTable.number(theirs),
        ResultTable.number(theirs / ours),
        share);
  }
}
