package io.dcatalyst.engine.prepare;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Suppliers;
import com.google.common.hash.Hashing;
import com.google.common.primitives.Doubles;
import io.dcatalyst.common.encoding.Encoding;
import io.dcatalyst.common.shard.WeightLayout;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.host.Disclosure;
import io.dcatalyst.engine.host.Memory;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Carries a model over to a job that starts afresh without some agents. Their features, levels or
 * classes may be gone with them, so weights are matched by id or by name, and never by position.
 */
public final class LastModel {
  private static final String FEATURES = "features";
  private static final String OUTPUTS = "outputs";
  private static final String WEIGHTS = "weights";
  private static final double INTERCEPT = -1;

  private final Site site;
  private final Optional<Encoding> encoding;
  private final Memory memory;

  /** A table has an encoding. */
  public LastModel(Site site, Optional<Encoding> encoding, Memory memory) {
    this.site = site;
    this.encoding = encoding;
    this.memory = memory;
  }

  /** Puts this agent's model, on the user's scale, into every checkpoint from now on. */
  public void keep(Supplier<double[]> model) {
    memory.bequeath(FEATURES, Suppliers.memoize(this::featureKeys));
    memory.bequeath(OUTPUTS, this::outputKeys);
    memory.bequeath(WEIGHTS, model);
  }

  /** The mean of the models that the agents have inherited, and {@code otherwise} for the rest. */
  public double[] start(Collectives collectives, double[] otherwise) {
    if (memory.inherited(WEIGHTS).isEmpty()) {
      return otherwise;
    }
    return memory.once(
        "start",
        () -> {
          double[] sums = new double[otherwise.length];
          double[] counts = new double[otherwise.length];
          addOwn(sums, counts);
          int outputs = site.layout().outputs();
          collectives.run(
              site.space().summing(collectives, Disclosure.MODEL, sums, outputs),
              site.space().summing(collectives, Disclosure.FEATURES, counts, outputs));
          Arrays.setAll(sums, i -> counts[i] > 0 ? sums[i] / counts[i] : otherwise[i]);
          return sums;
        });
  }

  private void addOwn(double[] sums, double[] counts) {
    double[] weights = memory.inherited(WEIGHTS).orElseThrow();
    double[] oldFeatures = memory.inherited(FEATURES).orElseThrow();
    double[] oldOutputs = memory.inherited(OUTPUTS).orElseThrow();
    if (!Arrays.stream(weights).allMatch(Double::isFinite)) {
      return;
    }
    double[] sorted = Arrays.stream(oldFeatures).sorted().toArray();
    int[] oldRow = new int[sorted.length];
    for (int row = 0; row < oldRow.length; row++) {
      oldRow[Arrays.binarySearch(sorted, oldFeatures[row])] = row;
    }
    int[] oldOutput =
        Arrays.stream(outputKeys()).mapToInt(key -> Doubles.indexOf(oldOutputs, key)).toArray();
    double[] features = featureKeys();
    for (int row = 0; row < features.length; row++) {
      int found = Arrays.binarySearch(sorted, features[row]);
      for (int k = 0; found >= 0 && k < oldOutput.length; k++) {
        if (oldOutput[k] >= 0) {
          sums[row * oldOutput.length + k] =
              weights[oldRow[found] * oldOutputs.length + oldOutput[k]];
          counts[row * oldOutput.length + k] = 1;
        }
      }
    }
  }

  /** One for each row of weights. */
  private double[] featureKeys() {
    WeightLayout layout = site.layout();
    Optional<List<String>> names = encoding.map(Encoding::features);
    double[] keys = new double[layout.dimension() / layout.outputs()];
    Arrays.fill(keys, INTERCEPT);
    for (int f = 0; f < layout.features(); f++) {
      int id = site.ids().id(f);
      keys[f] = names.isPresent() ? key(names.get().get(id - 1)) : id;
    }
    return keys;
  }

  /** A single output stands for all the classes that it tells apart. */
  private double[] outputKeys() {
    List<String> classes = Arrays.stream(site.survey().labels()).mapToObj(this::className).toList();
    return classes.size() > 2
        ? classes.stream().mapToDouble(LastModel::key).toArray()
        : new double[] {key(classes.toString())};
  }

  private String className(double label) {
    return encoding
        .flatMap(Encoding::target)
        .filter(target -> target.isCategorical())
        .map(target -> target.levels().names().get((int) label))
        .orElse(Double.toString(label));
  }

  private static double key(String name) {
    return (double) (Hashing.murmur3_128().hashString(name, UTF_8).asLong() >>> 12);
  }
}
