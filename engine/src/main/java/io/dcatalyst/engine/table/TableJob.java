package io.dcatalyst.engine.table;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import io.dcatalyst.common.InputException;
import io.dcatalyst.common.encoding.Encoding;
import io.dcatalyst.common.frame.ColumnChoice;
import io.dcatalyst.common.frame.SiteCounts;
import io.dcatalyst.common.io.FileErrors;
import io.dcatalyst.common.io.Json;
import io.dcatalyst.common.io.JsonValue;
import io.dcatalyst.common.model.Encodings;
import io.dcatalyst.common.options.Option;
import io.dcatalyst.common.options.Options;
import io.dcatalyst.common.options.TrainingSpec;
import io.dcatalyst.common.regression.Study;
import io.dcatalyst.common.table.ColumnNames;
import io.dcatalyst.engine.host.Outcome;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What a job's options mean for the reading of a table, and what its outcome says about one. */
public final class TableJob {
  private static final String ENCODING = "encoding";
  private static final String SITES = "sites";
  private static final String NAMES = "names";

  /** Those that name one column, which is then no feature unless {@code --features} lists it. */
  static final List<Option<String>> ROLES =
      List.of(
          Options.TARGET,
          Options.ROW_WEIGHT,
          Options.OFFSET,
          Options.SITE_COLUMN,
          Options.CV_GROUP);

  private static final List<Option<?>> FOR_TABLES =
      ImmutableList.<Option<?>>builder()
          .addAll(ROLES)
          .add(
              Options.FORMULA,
              Options.FEATURES,
              Options.IGNORE,
              Options.CATEGORICAL,
              Options.MISSING)
          .build();

  private TableJob() {}

  public static boolean isTable(TrainingSpec spec) {
    return spec.has(Options.TARGET) || spec.has(Options.FORMULA);
  }

  /** Empty unless the job is for tables. */
  public static Optional<ColumnChoice> columns(TrainingSpec spec) {
    if (!spec.has(Options.TARGET)) {
      return Study.of(spec).map(Study::columns);
    }
    List<String> required = given(spec, Options.TARGET, Options.ROW_WEIGHT, Options.OFFSET);
    required.addAll(names(spec, Options.FEATURES));
    List<String> ignored = given(spec, Options.SITE_COLUMN, Options.CV_GROUP);
    ignored.addAll(names(spec, Options.IGNORE));
    required.removeIf(name -> contains(names(spec, Options.IGNORE), name));
    List<String> optional = new ArrayList<>(names(spec, Options.CATEGORICAL));
    optional.removeIf(name -> spec.has(Options.FEATURES) || contains(ignored, name));
    return Optional.of(
        new ColumnChoice(
            required, optional, !spec.has(Options.FEATURES), ignored, spec.find(Options.CV_GROUP)));
  }

  /** The columns that are known, before training, to be needed in a test table. */
  public static List<String> scored(TrainingSpec spec) {
    return given(spec, Options.TARGET, Options.OFFSET);
  }

  @SafeVarargs
  private static List<String> given(TrainingSpec spec, Option<String>... options) {
    List<String> columns = new ArrayList<>();
    for (Option<String> option : options) {
      spec.find(option).ifPresent(columns::add);
    }
    return columns;
  }

  static List<String> names(TrainingSpec spec, Option<List<String>> option) {
    return spec.find(option).orElse(List.of());
  }

  private static boolean contains(List<String> names, String name) {
    return names.stream().map(ColumnNames::key).anyMatch(ColumnNames.key(name)::equals);
  }

  /** Refuses options for tables that do not go together. */
  public static void check(TrainingSpec spec) {
    if (isTable(spec) && spec.has(Options.INDEX_BASE)) {
      throw new InputException("--index-base is for LIBSVM files, and --target for tables");
    }
    for (Option<String> role : List.of(Options.TARGET, Options.ROW_WEIGHT, Options.OFFSET)) {
      refuseAmong(spec, role, Options.IGNORE);
    }
    refuseAmong(spec, Options.TARGET, Options.FEATURES);
  }

  private static void refuseAmong(
      TrainingSpec spec, Option<String> role, Option<List<String>> list) {
    spec.find(role)
        .filter(name -> contains(names(spec, list), name))
        .ifPresent(
            name -> {
              throw new InputException(
                  FileErrors.quote(name) + " is the " + role + ", and so cannot be in " + list);
            });
  }

  /** For rows of numbered features. A table without a target has been refused by then. */
  public static void refuseTableOptions(TrainingSpec spec) {
    for (Option<?> option : FOR_TABLES) {
      if (spec.has(option)) {
        throw new InputException(option + " is for tables, and this data has no named columns");
      }
    }
  }

  /** For {@link Outcome#texts}. */
  public static Map<String, String> texts(Encoding encoding, Census census) {
    return Map.of(
        ENCODING, Json.compact(encoding.asJson()),
        SITES,
            Json.compact(
                ImmutableMap.of(
                    SITES,
                    census.sites().stream().map(SiteCounts::asJson).toList(),
                    NAMES,
                    census.byAgent().stream().map(SiteCounts::site).toList())));
  }

  public static Optional<Encoding> encoding(Outcome outcome) {
    return text(outcome, ENCODING).map(Encodings::fromJson);
  }

  /** By agent; none unless the job was on tables. */
  public static List<String> siteNames(Outcome outcome) {
    return text(outcome, SITES)
        .map(json -> json.get(NAMES).list(JsonValue::text))
        .orElse(List.of());
  }

  /** By agent, or under masks one for all; none unless the job was on tables. */
  public static List<SiteCounts> sites(Outcome outcome) {
    return text(outcome, SITES)
        .map(json -> json.get(SITES).list(SiteCounts::fromJson))
        .orElse(List.of());
  }

  private static Optional<JsonValue> text(Outcome outcome, String name) {
    return Optional.ofNullable(outcome.texts().get(name))
        .map(text -> JsonValue.parse("the job's outcome", text));
  }
}
