package io.dcatalyst.api;

import io.dcatalyst.common.data.RowSource;
import io.dcatalyst.common.frame.DataSource;
import io.dcatalyst.common.options.OptionValues;
import io.dcatalyst.common.table.MemoryTable;
import io.dcatalyst.common.table.Table;
import io.dcatalyst.launcher.data.ProgramData;
import io.dcatalyst.launcher.run.LaunchOptions;
import io.dcatalyst.launcher.run.TrainingData;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/**
 * The rows to train on. Columns of arrays count from 0, so column j is a LIBSVM file's feature j +
 * 1. Arrays are not copied: leave them unchanged until training has ended.
 */
public final class Dataset {
  /** From the trainer's options, which may name a sheet; empty if the agents have the rows. */
  private final Function<OptionValues, Optional<TrainingData>> data;

  private Dataset(Function<OptionValues, Optional<TrainingData>> data) {
    this.data = data;
  }

  /**
   * {@return the rows of a LIBSVM file or a table, which are streamed to the agents} A table is
   * CSV, TSV, Parquet or xlsx, and needs {@link Trainer#target}.
   *
   * @param file may be compressed
   * @throws DCatalystException if it cannot be read
   */
  public static Dataset file(Path file) {
    return files(List.of(file));
  }

  /**
   * {@return the rows of several sites, each of which gets an agent of its own}
   *
   * @param files as for {@link #file}; tables may differ in their format and their columns' order
   * @throws DCatalystException if one cannot be read
   */
  public static Dataset files(List<Path> files) {
    if (files.isEmpty()) {
      throw DCatalystException.badInput("there must be at least one file");
    }
    files.forEach(file -> DCatalystException.translating(() -> TrainingData.of(file)));
    return named(files.stream().map(Path::toString).toList(), given -> given);
  }

  /**
   * {@return the rows that a query selects, which need {@link Trainer#target}}
   *
   * @param url such as {@code jdbc:postgresql://host/name}; the password comes from the environment
   * @param query is run in a read-only transaction
   */
  public static Dataset database(String url, String query) {
    return named(List.of(url), given -> given.with(LaunchOptions.QUERY, query));
  }

  /**
   * {@return a table that the program holds, which needs {@link Trainer#target}}
   *
   * @param columns by name, in the map's order: arrays or lists of one length, of numbers,
   *     booleans, dates or text; null and NaN are missing
   * @throws DCatalystException if they are not of one length
   */
  public static Dataset table(Map<String, ?> columns) {
    Map<String, ?> copy = new LinkedHashMap<>(columns);
    Supplier<Table> table = () -> new MemoryTable("the table", copy);
    return of(ProgramData.table(DCatalystException.translating(table).name(), table));
  }

  private static Dataset named(List<String> locations, UnaryOperator<OptionValues> completed) {
    return new Dataset(
        given -> Optional.ofNullable(TrainingData.named(locations, completed.apply(given))));
  }

  /**
   * {@return the rows of a matrix}
   *
   * @param rows all of one length, with finite values
   * @param labels a class or a target for each row
   */
  public static Dataset dense(double[][] rows, double[] labels) {
    return of(ArrayRows.dense(rows, labels));
  }

  /**
   * {@return sparse rows}
   *
   * @param columns for each row, the columns of its entries, in any order
   * @param values for each row, the values of those entries
   * @param labels a class or a target for each row
   */
  public static Dataset sparse(int[][] columns, double[][] values, double[] labels) {
    return of(ArrayRows.sparse(columns, values, labels));
  }

  /**
   * {@return the rows that the agents of a {@linkplain Trainer#cluster cluster} were started on}
   */
  public static Dataset onAgents() {
    return named(List.of(), given -> given);
  }

  private static Dataset of(RowSource rows) {
    return of(ProgramData.features("arrays", rows));
  }

  private static Dataset of(DataSource source) {
    return new Dataset(given -> Optional.of(new TrainingData(source)));
  }

  Optional<TrainingData> data(OptionValues given) {
    return data.apply(given);
  }
}
