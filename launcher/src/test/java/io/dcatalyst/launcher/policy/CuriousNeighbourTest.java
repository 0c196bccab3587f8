package io.dcatalyst.launcher.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dcatalyst.agent.tls.MutualTls;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.data.SiteData;
import io.dcatalyst.common.frame.DataFrame;
import io.dcatalyst.common.graph.Topologies;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.common.table.Table;
import io.dcatalyst.engine.TrainingProgram;
import io.dcatalyst.engine.host.Disclosure;
import io.dcatalyst.engine.host.ForwardingHost;
import io.dcatalyst.engine.host.Host;
import io.dcatalyst.engine.host.Masks;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.host.MemoryCluster;
import io.dcatalyst.engine.host.Message;
import io.dcatalyst.engine.host.Outcome;
import io.dcatalyst.engine.host.Signatures;
import io.dcatalyst.engine.table.TableJob;
import io.dcatalyst.launcher.testing.Cli;
import io.dcatalyst.tables.Source;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Four agents on a path, in memory. Agent 0 has one row, and all that it sends goes to agent 1, who
 * keeps it and knows the protocol.
 */
class CuriousNeighbourTest {
  private static final double[] ROW = {63.5, 1.25, 233.75};
  private static final TrainingSpec REGRESS =
      TrainingSpec.DEFAULTS.with(Options.FORMULA, "y ~ a + b + c").with(Options.FAMILY, "binomial");
  private static final TrainingSpec TRAIN =
      TrainingSpec.DEFAULTS.with(Options.TARGET, "y").with(Options.INTERCEPT, true);

  @TempDir Path folder;

  /** What came from agent 0, once the exchanges that are in the clear had passed. */
  private final List<double[]> heard = new ArrayList<>();

  static Stream<TrainingSpec> jobs() {
    return Stream.of(REGRESS, TRAIN);
  }

  private SiteData site(TrainingSpec spec, int id) {
    Random random = new Random(id);
    StringBuilder text = new StringBuilder("a,b,c,y\n");
    for (int row = 0; row < (id == 0 ? 1 : 40); row++) {
      for (double value : ROW) {
        text.append(id == 0 ? value : value * (0.5 + random.nextDouble())).append(',');
      }
      text.append(random.nextInt(2)).append('\n');
    }
    try (Table table =
        Source.of(Files.writeString(folder.resolve(id + ".csv"), text)).openTable(null, null)) {
      return DataFrame.of(table, TableJob.columns(spec).orElseThrow());
    } catch (IOException e) {
      throw new AssertionError(e);
    }
  }

  private Outcome run(TrainingSpec spec, UnaryOperator<Host> change) {
    heard.clear();
    List<SiteData> sites = IntStream.range(0, 4).mapToObj(id -> site(spec, id)).toList();
    return MemoryCluster.run(
            Topologies.create("path", 4, "metropolis", 0),
            host -> {
              int id = host.network().id();
              return TrainingProgram.run(
                  spec, sites.get(id), change.apply(id == 1 ? new Listening(host) : host));
            })
        .get(0);
  }

  private final class Listening extends ForwardingHost {
    private boolean inTheClear;

    Listening(Host host) {
      super(host);
    }

    @Override
    public void disclose(Disclosure what) {
      inTheClear = what.clear();
    }

    @Override
    public Message[] exchange(Message[] outgoing) {
      Message[] incoming = super.exchange(outgoing);
      Arrays.stream(incoming[0].parts())
          .filter(part -> !inTheClear && part.length > 0)
          .map(CuriousNeighbourTest::terms)
          .forEach(heard::add);
      return incoming;
    }
  }

  /** A flooded record stands behind its agent's id and its length. */
  private static double[] terms(double[] part) {
    boolean flooded = part.length >= 2 && part[0] == 0 && part[1] == part.length - 2;
    return flooded ? Arrays.copyOfRange(part, 2, part.length) : part;
  }

  /** One row's gradient is the row times a number, which the intercept's entry gives away. */
  private boolean rebuildsTheRow() {
    List<double[]> gradients = new ArrayList<>(heard);
    List<BigInteger[]> integers =
        heard.stream()
            .filter(terms -> terms.length == 17)
            .map(CuriousNeighbourTest::integers)
            .toList();
    for (BigInteger[] one : integers) {
      gradients.add(Arrays.stream(one).mapToDouble(CuriousNeighbourTest::signed).toArray());
      // A mask that was used twice would drop out of a difference.
      integers.forEach(
          other ->
              gradients.add(
                  IntStream.range(0, 4)
                      .mapToDouble(i -> signed(one[i].subtract(other[i])))
                      .toArray()));
    }
    return gradients.stream()
        .filter(g -> g.length == 4)
        .flatMap(
            g ->
                Stream.of(
                    new double[] {g[1] / g[0], g[2] / g[0], g[3] / g[0]},
                    new double[] {g[0] / g[3], g[1] / g[3], g[2] / g[3]}))
        .anyMatch(
            guess -> IntStream.range(0, 3).allMatch(i -> Math.abs(guess[i] / ROW[i] - 1) < 1e-9));
  }

  private static BigInteger[] integers(double[] words) {
    BigInteger[] integers = new BigInteger[words.length / 4];
    Arrays.fill(integers, BigInteger.ZERO);
    for (int w = 4 * integers.length - 1; w >= 0; w--) {
      BigInteger word = new BigInteger(Long.toUnsignedString(Double.doubleToRawLongBits(words[w])));
      integers[w / 4] = integers[w / 4].shiftLeft(64).add(word);
    }
    return integers;
  }

  private static double signed(BigInteger integer) {
    BigInteger half = BigInteger.ONE.shiftLeft(255);
    return integer.add(half).mod(half.shiftLeft(1)).subtract(half).doubleValue();
  }

  @ParameterizedTest
  @MethodSource("jobs")
  void rebuildsAOneRowSiteUnlessItIsMasked(TrainingSpec spec) {
    run(spec, host -> host);
    assertThat(rebuildsTheRow()).as("unmasked").isTrue();
    run(spec, ZeroMasks::new);
    assertThat(rebuildsTheRow()).as("in fixed point, with masks of 0").isTrue();
    assertThat(run(spec.with(Options.MASKED, true), host -> host).status())
        .isEqualTo(Outcome.Status.CONVERGED);
    assertThat(rebuildsTheRow()).as("masked").isFalse();
  }

  /** Shows that it is the masks which stop the neighbour, and not the encoding. */
  private static final class ZeroMasks extends ForwardingHost implements Masks {
    ZeroMasks(Host host) {
      super(host);
    }

    @Override
    public Optional<Masks> masks() {
      return Optional.of(this);
    }

    @Override
    public void addTo(long[] words, int width) {}

    @Override
    public long random() {
      return 1;
    }
  }

  /** Adds every word heard, and fails on one that was there before. */
  private void assertAllNew(Set<Long> seen) {
    long[] words =
        heard.stream()
            .flatMapToDouble(Arrays::stream)
            .mapToLong(Double::doubleToRawLongBits)
            .toArray();
    assertThat(words).hasSizeGreaterThan(100);
    assertThat(Arrays.stream(words).filter(word -> !seen.add(word)).count()).isZero();
  }

  @ParameterizedTest
  @MethodSource("jobs")
  void noMaskedNumberComesTwiceInTwoRunsOrAcrossACrash(TrainingSpec job) {
    TrainingSpec spec = job.with(Options.MASKED, true);
    Set<Long> seen = new HashSet<>();
    Map<Integer, Map<String, double[]>> first = new ConcurrentHashMap<>();
    Outcome whole = run(spec, host -> new Saving(host, first));
    assertAllNew(seen);
    Map<Integer, Map<String, double[]>> second = new ConcurrentHashMap<>();
    assertThat(run(spec, host -> new Saving(host, second)).weights()).isEqualTo(whole.weights());
    assertAllNew(seen);
    // Nothing random, and so no key or mask, is in a checkpoint. The trace has times.
    first
        .get(0)
        .forEach(
            (name, vector) -> {
              if (!name.startsWith("trace/")) {
                assertThat(second.get(0).get(name)).as(name).isEqualTo(vector);
              }
            });

    // After a crash, agents go back to the checkpoint and sum the same terms again.
    Outcome resumed =
        run(
            spec,
            host -> {
              Memory restored = new Memory(first.get(host.network().id()));
              return new ForwardingHost(host) {
                @Override
                public Memory memory() {
                  return restored;
                }
              };
            });
    assertAllNew(seen);
    assertThat(resumed.weights()).isEqualTo(whole.weights());
    assertThat(resumed.rounds()).isEqualTo(whole.rounds());
  }

  /** Takes a checkpoint at the second safe point. */
  private static final class Saving extends ForwardingHost {
    private final Map<Integer, Map<String, double[]>> checkpoints;
    private int passed;

    Saving(Host host, Map<Integer, Map<String, double[]>> checkpoints) {
      super(host);
      this.checkpoints = checkpoints;
    }

    @Override
    public void safePoint() {
      if (++passed == 2) {
        Map<String, double[]> copy = new TreeMap<>(memory().contents());
        copy.replaceAll((name, vector) -> vector.clone());
        checkpoints.put(id(), copy);
      }
    }
  }

  private Signatures[] certify(String name) {
    Path out = folder.resolve(name);
    Cli.run("deploy hosts --hosts a.example,b.example,c.example,d.example --out", out).exits(0);
    return IntStream.range(0, 4)
        .mapToObj(
            id ->
                MutualTls.ofAgent(out.resolve("agent-" + id + "/certs")).signatures().orElseThrow())
        .toArray(Signatures[]::new);
  }

  private static class Certified extends ForwardingHost {
    private final Signatures[] all;

    Certified(Host host, Signatures[] all) {
      super(host);
      this.all = all;
    }

    @Override
    public Optional<Signatures> signatures() {
      return Optional.of(all[id()]);
    }
  }

  /** As agent 1, passes agent 0's announcement on with agent 1's own key, or all of its own. */
  private static final class Swapping extends Certified {
    /** The words after a record's header that hold the key. */
    private static final int KEY_WORDS = 5;

    private final boolean withSignature;
    private double[] own = {};
    private int round;

    Swapping(Host host, Signatures[] all, boolean withSignature) {
      super(host, all);
      this.withSignature = withSignature;
    }

    @Override
    public Message[] exchange(Message[] outgoing) {
      round++;
      if (id() == 1 && round == 1) {
        own = outgoing[1].parts()[0].clone();
      } else if (id() == 1 && round == 2) {
        double[] relayed = withSignature ? own : outgoing[1].parts()[0].clone();
        System.arraycopy(own, 2, relayed, 2, KEY_WORDS);
        relayed[0] = 0;
        outgoing[1] = new Message(relayed);
      }
      return super.exchange(outgoing);
    }
  }

  @Test
  void aSwappedKeyIsRefused() {
    TrainingSpec spec = REGRESS.with(Options.MASKED, true);
    Signatures[] ours = certify("ours");
    assertThat(run(spec, host -> new Certified(host, ours)).notes())
        .noneMatch(note -> note.contains("not checked"));
    Signatures[] mixed = ours.clone();
    Signatures stranger = certify("theirs")[0];
    mixed[0] =
        new Signatures() {
          @Override
          public byte[] sign(byte[] statement) {
            return stranger.sign(statement);
          }

          @Override
          public boolean verify(int agent, byte[] statement, byte[] proof) {
            return ours[0].verify(agent, statement, proof);
          }
        };
    List<UnaryOperator<Host>> swaps =
        List.of(
            host -> new Swapping(host, ours, false),
            host -> new Swapping(host, ours, true),
            host -> new Certified(host, mixed));
    for (UnaryOperator<Host> swap : swaps) {
      assertThatThrownBy(() -> run(spec, swap))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("refuses the key that came as agent 0's");
      assertThat(heard).isEmpty();
    }
    byte[] statement = {1};
    assertThat(ours[2].verify(1, statement, ours[1].sign(statement))).isTrue();
    assertThat(ours[2].verify(0, statement, ours[1].sign(statement)))
        .as("a relay's own certificate")
        .isFalse();
  }
}
