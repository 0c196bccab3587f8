package io.dcatalyst.bench.jmh;

import io.dcatalyst.common.data.LibsvmReader;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.Blackhole;

/** Reads MNIST as text into blocks of rows. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 2, time = 1)
public class ParserBenchmark {
  @Benchmark
  public void parse(Blackhole sink) {
    LibsvmReader.read(Path.of(System.getProperty("bench.mnist")), sink::consume);
  }
}
