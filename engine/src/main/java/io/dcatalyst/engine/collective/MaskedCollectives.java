package io.dcatalyst.engine.collective;

import static com.google.common.base.Preconditions.checkArgument;

import io.dcatalyst.common.graph.Topology;
import io.dcatalyst.common.kernel.Kernels;
import io.dcatalyst.common.shard.FeatureIds;
import io.dcatalyst.engine.host.Disclosure;
import io.dcatalyst.engine.host.Masks;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.host.Network;
import io.dcatalyst.engine.policy.Policy;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Collectives in which agents learn only totals. Every call is made of masked sums, but for the
 * gathering of what is declared to be in the clear. Totals are exact, so a method sees a complete
 * graph, and no result depends on the real one.
 */
final class MaskedCollectives implements Collectives {
  private final Network network;
  private final GraphCollectives graph;
  private final Masks masks;
  private final FixedPoint code;
  private final Topology complete;
  private final Memory.Cell ticks;

  MaskedCollectives(Network network, Masks masks, Memory memory) {
    this.network = network;
    this.masks = masks;
    graph = new GraphCollectives(network, memory);
    code = new FixedPoint(graph.size());
    complete = network.topology().averaging();
    ticks = memory.cell("ticks", 0);
  }

  @Override
  public int id() {
    return graph.id();
  }

  @Override
  public Topology topology() {
    return complete;
  }

  @Override
  public boolean masked() {
    return true;
  }

  @Override
  public Policy policy() {
    return graph.policy();
  }

  @Override
  public long rounds() {
    return graph.rounds();
  }

  @Override
  public long ticks() {
    return ticks.count();
  }

  @Override
  public int ticksOf(int rounds) {
    return rounds / sumRounds();
  }

  @Override
  public long bytesSent() {
    return graph.bytesSent();
  }

  @Override
  public int sumRounds() {
    return graph.sumRounds();
  }

  @Override
  public Exchange summing(Disclosure what, double[] vector) {
    return dividing(
        what, vector, i -> 1, graph.floods(vector.length), total -> Kernels.copy(total, vector));
  }

  @Override
  public Exchange summingSoon(Disclosure what, double[] vector) {
    return dividing(
        what,
        vector,
        i -> 1,
        graph.floodsSoon(vector.length),
        total -> Kernels.copy(total, vector));
  }

  /** Gives {@code result} the totals, each over its divisor. */
  private Exchange dividing(
      Disclosure what,
      double[] terms,
      IntUnaryOperator divisors,
      boolean flooded,
      Consumer<double[]> result) {
    network.disclose(what);
    int count = terms.length;
    long[] words = MaskedSum.words(count, FixedPoint.WIDTH);
    for (int i = 0; i < count; i++) {
      code.encode(terms[i], words, i * FixedPoint.WIDTH, masks);
    }
    MaskedSum sum =
        new MaskedSum(
            words,
            FixedPoint.WIDTH,
            masks,
            total -> {
              double[] numbers = new double[count];
              Arrays.setAll(
                  numbers, i -> code.decode(total, i * FixedPoint.WIDTH, divisors.applyAsInt(i)));
              return numbers;
            },
            result);
    return graph.carrying(sum, flooded);
  }

  /** Rounded once, so that a number which all agents share stays as it is. */
  private Exchange averaging(Disclosure what, double[] vector, Consumer<double[]> result) {
    int agents = size();
    return dividing(what, vector, i -> agents, graph.floods(vector.length), result);
  }

  /** W gives the mean, and its other eigenvalues are 0. */
  @Override
  public Exchange gossiping(Disclosure what, Polynomial polynomial, double[] vector) {
    double kept = polynomial.at(0);
    return averaging(
        what,
        vector,
        mean ->
            Arrays.setAll(
                vector, i -> kept == 0 ? mean[i] : mean[i] + kept * (vector[i] - mean[i])));
  }

  @Override
  public Exchange broadcasting(Disclosure what, double[] vector) {
    return averaging(what, vector, mean -> Kernels.copy(mean, vector));
  }

  @Override
  public Gathering gathering(Disclosure what, double... record) {
    checkArgument(what.clear(), "a masked job cannot show %s site by site", what);
    return graph.gathering(what, record);
  }

  @Override
  public double[] maxima(Disclosure what, double... record) {
    return searches(what).maxima(record);
  }

  /** The ids cannot be found within one exchange, so this one always has too many. */
  @Override
  public IdUnion uniting(Disclosure what, FeatureIds ids, int most) {
    return new IdUnion(0, 0, FeatureIds.NONE, -1);
  }

  @Override
  public FeatureIds union(Disclosure what, FeatureIds ids, int highest) {
    return searches(what).union(ids, highest);
  }

  private FeatureIds union(Disclosure what, FeatureIds ids) {
    return union(what, ids, (int) max(what, ids.highest()));
  }

  private Searches searches(Disclosure what) {
    return new Searches(marks -> anywhere(what, marks));
  }

  /** A mark is a random word, so a total that is not 0 does not tell how many agents made one. */
  private boolean[] anywhere(Disclosure what, boolean[] marks) {
    network.disclose(what);
    long[] words = MaskedSum.words(marks.length, 1);
    for (int i = 0; i < marks.length; i++) {
      words[i] = marks[i] ? masks.random() : 0;
    }
    boolean[] found = new boolean[marks.length];
    MaskedSum sum =
        new MaskedSum(
            words,
            1,
            masks,
            total ->
                FeatureIds.of(IntStream.range(0, found.length).filter(i -> total[i] != 0).toArray())
                    .packed(),
            places -> {
              FeatureIds marked = FeatureIds.unpack(places);
              for (int k = 0; k < marked.size(); k++) {
                found[marked.id(k)] = true;
              }
            });
    run(graph.carrying(sum, graph.floods(marks.length)));
    return found;
  }

  /** How many agents have each of {@code all}. */
  private double[] holders(Disclosure what, FeatureIds own, FeatureIds all) {
    double[] counts = new double[all.size()];
    Arrays.stream(own.positionsIn(all)).forEach(place -> counts[place] = 1);
    sum(what, counts);
    return counts;
  }

  @Override
  public Overlap overlap(FeatureIds own, Memory memory) {
    FeatureIds all =
        FeatureIds.unpack(memory.once("all", () -> union(Disclosure.FEATURES, own).packed()));
    int[] places = own.positionsIn(all);
    double[] holders =
        memory.once(
            "holder-counts",
            () -> {
              double[] counts = holders(Disclosure.FEATURES, own, all);
              return Arrays.stream(places).mapToDouble(place -> counts[place]).toArray();
            });
    return new Overlap(
        all.size(), places, Arrays.stream(holders).mapToInt(count -> (int) count).toArray());
  }

  /** Every agent sends a term for every feature, so that nobody sees which are its own. */
  @Override
  public Exchange summing(Disclosure what, Overlap overlap, double[] vector, int width) {
    int end = overlap.own.length * width;
    int tail = vector.length - end;
    double[] terms = spread(vector, overlap.own, width, overlap.used() * width + tail);
    System.arraycopy(vector, end, terms, terms.length - tail, tail);
    return dividing(
        what,
        terms,
        i -> 1,
        graph.floods(terms.length),
        total -> {
          for (int i = 0; i < end; i++) {
            vector[i] = total[overlap.own[i / width] * width + i % width];
          }
          System.arraycopy(total, total.length - tail, vector, end, tail);
        });
  }

  @Override
  public Exchange summingRounded(
      Disclosure what, Overlap overlap, double[] vector, int width, double[] errors) {
    return summing(what, overlap, vector, width);
  }

  @Override
  public FeatureRows unite(Disclosure what, FeatureRows own) {
    FeatureRows rows = own.nonzero();
    FeatureIds all = union(what, rows.ids());
    double[] holders = holders(what, rows.ids(), all);
    int width = rows.width();
    double[] numbers =
        spread(rows.numbers(), rows.ids().positionsIn(all), width, all.size() * width);
    run(
        dividing(
            what,
            numbers,
            i -> (int) holders[i / width],
            graph.floods(numbers.length),
            mean -> Kernels.copy(mean, numbers)));
    return new FeatureRows(all, numbers, width);
  }

  /** Puts rows at their places in a longer vector of zeros. */
  private static double[] spread(double[] rows, int[] places, int width, int length) {
    double[] longer = new double[length];
    for (int row = 0; row < places.length; row++) {
      System.arraycopy(rows, row * width, longer, places[row] * width, width);
    }
    return longer;
  }

  @Override
  public void run(Exchange... exchanges) {
    graph.run(exchanges);
    // Others only carry the rounds of programs that count for themselves.
    ticks.add(exchanges.length == 0 || exchanges[0] instanceof Multiplexer.Part ? 0 : 1);
  }
}
