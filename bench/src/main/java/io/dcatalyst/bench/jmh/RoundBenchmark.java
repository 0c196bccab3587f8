package io.dcatalyst.bench.jmh;

import java.io.IOException;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** One round between two agents on loopback, beside a bare exchange on a gRPC stream. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 6, time = 1)
public class RoundBenchmark {
  /** Two ends, of which the benchmark's thread drives one and a thread of its own the other. */
  interface Pair extends AutoCloseable {
    void exchange(int end) throws InterruptedException;

    @Override
    void close();
  }

  /** Keeps the other end going for as long as a benchmark runs. */
  @State(Scope.Benchmark)
  @SuppressWarnings("NullAway.Init") // JMH calls the set-up.
  public abstract static class Running {
    @Param({"784", "62061"})
    public int length;

    Pair pair;
    private Thread other;

    abstract Pair connect() throws IOException;

    @Setup
    public void start() throws IOException {
      pair = connect();
      other = new Thread(this::follow);
      other.setDaemon(true);
      other.start();
    }

    private void follow() {
      try {
        while (true) {
          pair.exchange(1);
        }
      } catch (InterruptedException | RuntimeException closed) {
        // The benchmark is over; a failure before that shows as the first end's time-out.
      }
    }

    @TearDown
    public void stop() {
      other.interrupt();
      pair.close();
    }
  }

  /** Agents with everything between a solver and the socket. */
  public static class Agents extends Running {
    @Override
    Pair connect() throws IOException {
      return new GossipPair(length);
    }
  }

  /** Only gRPC. */
  public static class Streams extends Running {
    @Override
    Pair connect() throws IOException {
      return new BarePair(length);
    }
  }

  @Benchmark
  public void gossip(Agents agents) throws InterruptedException {
    agents.pair.exchange(0);
  }

  @Benchmark
  public void bare(Streams streams) throws InterruptedException {
    streams.pair.exchange(0);
  }
}
