package io.dcatalyst.api;

import io.dcatalyst.common.data.RowSource;
import io.dcatalyst.launcher.run.TrainingData;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The rows to train on. Columns of arrays count from 0, so column j is a LIBSVM file's feature j +
 * 1. Arrays are not copied: leave them unchanged until training has ended.
 */
public final class Dataset {
  private final @Nullable TrainingData data;

  private Dataset(@Nullable TrainingData data) {
    this.data = data;
  }

  /**
   * {@return the rows of a LIBSVM file, which is streamed to the agents}
   *
   * @param file may be compressed
   * @throws DCatalystException if it cannot be read
   */
  public static Dataset file(Path file) {
    return new Dataset(DCatalystException.translating(() -> TrainingData.of(file)));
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
    return new Dataset(null);
  }

  private static Dataset of(RowSource rows) {
    return new Dataset(new TrainingData("arrays", rows, true));
  }

  @Nullable TrainingData data() {
    return data;
  }

  /** As the command line's DATA. */
  List<String> argument() {
    return data == null ? List.of() : List.of(data.name());
  }
}
