package io.dcatalyst.engine.table;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.data.RowBuffer;
import io.dcatalyst.common.encoding.Encoding;
import io.dcatalyst.common.encoding.Levels;
import io.dcatalyst.common.encoding.OneHotEncoding;
import io.dcatalyst.common.encoding.Variable;
import io.dcatalyst.common.frame.Column;
import io.dcatalyst.common.frame.ColumnKind;
import io.dcatalyst.common.frame.DataFrame;
import io.dcatalyst.common.frame.Factor;
import io.dcatalyst.common.io.FileErrors;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.common.shard.RowAttributes;
import io.dcatalyst.common.shard.Shard;
import io.dcatalyst.engine.collective.Collectives;
import io.dcatalyst.engine.host.Memory;
import io.dcatalyst.engine.plugin.Plugins;
import io.dcatalyst.engine.policy.Policy;
import io.dcatalyst.engine.policy.RowRules;
import io.dcatalyst.engine.prepare.Survey;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Takes {@code train} from a site's table to its rows in the encoding that all sites share. */
public final class OneHotAgreement {
  private final ColumnRoles roles;
  private final Optional<Column> groups;
  private final boolean fillsMissing;
  private final RowsInUse used;

  /** The target's and the features', by name. */
  private final Map<String, Factor> factors = new LinkedHashMap<>();

  /** One site's rows in use as a shard, and what all sites know about theirs. */
  public record Encoded(Shard shard, OneHotEncoding encoding, Census census) {}

  private OneHotAgreement(TrainingSpec spec, DataFrame frame, Schema schema, ColumnRoles roles) {
    this.roles = roles;
    groups = spec.find(Options.CV_GROUP).map(schema::require).map(frame::groups);
    fillsMissing = spec.get(Options.MISSING).equals("mean");
    Map<String, Column> needed = new LinkedHashMap<>();
    Stream.of(
            Stream.of(roles.target()),
            fillsMissing ? Stream.<Column>empty() : roles.features().stream(),
            roles.weight().stream(),
            roles.offset().stream(),
            groups.stream())
        .flatMap(columns -> columns)
        .forEach(column -> needed.putIfAbsent(column.name(), column));
    used = RowsInUse.complete(frame, needed.values());
    Stream.concat(Stream.of(roles.target()), roles.features().stream())
        .filter(roles::isCategorical)
        .forEach(column -> factors.put(column.name(), column.factor(used.rows())));
  }

  /** Takes two gathers. {@code classifies} tells the kind of the loss. */
  public static Encoded run(
      TrainingSpec spec,
      boolean classifies,
      DataFrame frame,
      Collectives collectives,
      Memory memory,
      Consumer<String> notes) {
    Schema schema = Schema.agree(frame, collectives, memory);
    ColumnRoles roles = ColumnRoles.of(spec, schema, notes);
    if (!classifies && roles.isCategorical(roles.target())) {
      throw new InputException(
          "--loss "
              + spec.get(Options.LOSS)
              + " needs a target of numbers, but "
              + FileErrors.quote(roles.target().name())
              + " is categorical");
    }
    roles.weight().ifPresent(weights -> RowsInUse.refuseNegative(frame, weights, "weight"));
    if (!Plugins.loss(spec).takesNegativeTargets()) {
      RowsInUse.refuseNegative(frame, roles.target(), "target");
    }
    OneHotAgreement agreement = new OneHotAgreement(spec, frame, schema, roles);
    if (collectives.policy().inForce()) {
      agreement.check(collectives.policy(), spec, classifies);
    }
    return agreement.agree(schema, collectives, memory, notes);
  }

  private void check(Policy policy, TrainingSpec spec, boolean classifies) {
    RowRules rules =
        new RowRules(
            policy,
            used.rows().stream().mapToDouble(this::weight).toArray(),
            spec.find(Options.CV).orElse(0L));
    RowRules.Values target = ownValues(roles.target());
    rules.variable(classifies ? target.asLevels() : target);
    roles.offset().map(this::ownValues).ifPresent(rules::variable);
    roles.features().forEach(column -> rules.term(List.of(ownValues(column))));
    rules.requireTerms(spec.get(Options.INTERCEPT));
  }

  /** In this site's own levels. */
  private RowRules.Values ownValues(Column column) {
    Factor factor = factors.get(column.name());
    IntToDoubleFunction values =
        factor == null ? column::number : factor.positionsIn(Levels.of(factor.values()));
    return new RowRules.Values(
        FileErrors.quote(column.name()),
        factor != null,
        used.rows().stream().mapToDouble(values).toArray());
  }

  private Encoded agree(
      Schema schema, Collectives collectives, Memory memory, Consumer<String> notes) {
    Census census =
        Census.take(schema, used, List.copyOf(factors.values()), sums(), collectives, memory);
    census.notes().forEach(notes);
    double[] totals = census.totals();
    if (roles.weight().isPresent() && totals[totals.length - 1] == 0) {
      throw new InputException("--row-weight: every row in use has the weight 0");
    }
    Map<String, Levels> levels = new HashMap<>();
    factors.keySet().forEach(name -> levels.put(name, census.levels().get(levels.size())));
    Variable target = variable(roles.target(), levels);
    checkClasses(target);
    OneHotEncoding encoding =
        new OneHotEncoding(
            target,
            roles.features().stream().map(column -> variable(column, levels)).toList(),
            fillsMissing ? means(totals, notes) : List.of(),
            roles.offset().map(Column::name));
    return new Encoded(encode(encoding), encoding, census);
  }

  /** For each feature that may be filled in, its weighted sum and their weight; then all weight. */
  private double[] sums() {
    DoubleStream.Builder sums = DoubleStream.builder();
    for (Column column : fillsMissing ? roles.features() : List.<Column>of()) {
      int[] rows =
          roles.isCategorical(column)
              ? new int[0]
              : used.rows().stream().filter(row -> !column.isMissing(row)).toArray();
      sums.add(Arrays.stream(rows).mapToDouble(row -> weight(row) * column.number(row)).sum());
      sums.add(Arrays.stream(rows).mapToDouble(this::weight).sum());
    }
    if (roles.weight().isPresent()) {
      sums.add(used.rows().stream().mapToDouble(this::weight).sum());
    }
    return sums.build().toArray();
  }

  private double weight(int row) {
    return roles.weight().isPresent() ? roles.weight().get().number(row) : 1;
  }

  private List<Double> means(double[] totals, Consumer<String> notes) {
    notes.accept(
        "A missing number counts as its column's mean over all sites, and a missing level as none of the levels.");
    return IntStream.range(0, roles.features().size())
        .mapToObj(c -> totals[2 * c + 1] > 0 ? totals[2 * c] / totals[2 * c + 1] : 0)
        .toList();
  }

  private static Variable variable(Column column, Map<String, Levels> levels) {
    Levels own = levels.get(column.name());
    if (own != null) {
      return Variable.categorical(column.name(), own);
    }
    return column.kind() == ColumnKind.DATE
        ? Variable.date(column.name())
        : Variable.number(column.name());
  }

  private static void checkClasses(Variable target) {
    List<String> classes = target.levels().names();
    String subject = "the target " + FileErrors.quote(target.name());
    if (classes.size() == 1) {
      throw new InputException(
          subject + " has only one class in the rows in use: " + FileErrors.quote(classes.get(0)));
    }
    if (classes.size() > Survey.MOST_CLASSES) {
      throw new InputException(
          subject + " has " + classes.size() + " classes, and the limit is " + Survey.MOST_CLASSES);
    }
  }

  private Shard encode(OneHotEncoding encoding) {
    IntToDoubleFunction label = values(roles.target(), encoding.outcome());
    List<IntToDoubleFunction> inputs = new ArrayList<>();
    roles
        .features()
        .forEach(column -> inputs.add(values(column, encoding.columns().get(inputs.size()))));
    roles.offset().ifPresent(column -> inputs.add(column::number));
    Shard.Builder shard = Shard.builder();
    RowBuffer buffer = new RowBuffer(shard::add);
    Encoding.FeatureSink sink = buffer::addEntry;
    double[] values = new double[inputs.size()];
    used.rows().stream()
        .forEach(
            row -> {
              for (int v = 0; v < values.length; v++) {
                values[v] = inputs.get(v).applyAsDouble(row);
              }
              encoding.encode(values, sink);
              buffer.endRow(label.applyAsDouble(row));
            });
    buffer.flush();
    return shard.build(
        new RowAttributes(
            roles.weight().map(this::inUse),
            roles.offset().map(this::inUse),
            groups.map(this::inUse)));
  }

  private IntToDoubleFunction values(Column column, Variable variable) {
    Factor factor = factors.get(column.name());
    return factor == null ? column::number : factor.positionsIn(variable.levels());
  }

  private double[] inUse(Column column) {
    return used.rows().stream().mapToDouble(column::number).toArray();
  }
}
