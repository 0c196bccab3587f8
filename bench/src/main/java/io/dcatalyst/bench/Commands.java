package io.dcatalyst.bench;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.dcatalyst.launcher.cli.Main;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.concurrent.TimeUnit;

/** Runs DCatalyst and its peers as a user would. */
record Commands(DataFiles files) {
  /** A finished run of {@code dcatalyst train}. */
  record Run(JsonNode result, double seconds) {
    long rounds() {
      return result.get("rounds").asLong();
    }

    double megabytes() {
      return result.get("bytes_sent").asDouble() / 1e6;
    }

    /** The launcher's own seconds for a part of the run. */
    double phase(String name) {
      return result.get("seconds").get(name).asDouble();
    }

    boolean certified() {
      return result.get("status").asText().equals("converged");
    }

    /** A run that was not certified never passes for one that was. */
    String roundsText() {
      return (certified() ? "" : "over ") + ResultTable.count((double) rounds());
    }
  }

  /** On in-memory agents in this JVM, which take the same rounds and bytes as real ones. */
  Run inMemory(Path data, List<String> options) throws IOException {
    List<String> words = trainWords(data, options);
    words.addAll(List.of("--runtime", "threads"));
    StringWriter log = new StringWriter();
    long start = System.nanoTime();
    int exit = Main.run(new PrintWriter(log), new PrintWriter(log), words.toArray(String[]::new));
    if (exit != 0 && exit != 3) {
      throw new IOException(words + " failed: " + log);
    }
    return new Run(result(), (double) (System.nanoTime() - start) / 1e9);
  }

  /** The whole command, with a JVM for each agent. */
  Run onProcesses(Path data, List<String> options, Map<String, String> environment)
      throws IOException, InterruptedException {
    List<String> words = trainWords(data, options);
    words.add(0, "./dcatalyst");
    double seconds = time(words, environment, 0);
    return new Run(result(), seconds);
  }

  private List<String> trainWords(Path data, List<String> options) {
    List<String> words =
        new ArrayList<>(List.of("train", data.toString(), "--out", files.out().toString()));
    words.addAll(options);
    return words;
  }

  /** Of the last run. */
  JsonNode result() throws IOException {
    return new ObjectMapper().readTree(files.out().resolve("result.json").toFile());
  }

  /** Where the last command's output went. */
  Path log() {
    return files.work().resolve("log");
  }

  /** Seconds on the clock. */
  double time(List<String> words, Map<String, String> environment, int expectedExit)
      throws IOException, InterruptedException {
    return timeWithin(30 * 60, words, environment, expectedExit)
        .orElseThrow(() -> new IOException(words.get(0) + " took over 30 minutes"));
  }

  /** Empty if the command had to be stopped, after so many seconds. */
  OptionalDouble timeWithin(
      double limit, List<String> words, Map<String, String> environment, int expectedExit)
      throws IOException, InterruptedException {
    Files.createDirectories(files.work());
    ProcessBuilder builder =
        new ProcessBuilder(words).redirectErrorStream(true).redirectOutput(log().toFile());
    builder.environment().putAll(environment);
    long start = System.nanoTime();
    Process process = builder.start();
    if (!process.waitFor((long) (1000 * limit), TimeUnit.MILLISECONDS)) {
      // Asked first, so that it can delete its temporary files.
      process.destroy();
      process.waitFor(10, TimeUnit.SECONDS);
      process.destroyForcibly().waitFor();
      return OptionalDouble.empty();
    }
    double seconds = (double) (System.nanoTime() - start) / 1e9;
    if (process.exitValue() != expectedExit) {
      throw new IOException(words.get(0) + " failed: " + Files.readString(log()));
    }
    return OptionalDouble.of(seconds);
  }

  interface Timed {
    double seconds() throws IOException, InterruptedException;
  }

  static double median(int runs, Timed timed) throws IOException, InterruptedException {
    List<Double> times = new ArrayList<>();
    for (int run = 0; run < runs; run++) {
      times.add(timed.seconds());
    }
    times.sort(null);
    return times.get(runs / 2);
  }
}
