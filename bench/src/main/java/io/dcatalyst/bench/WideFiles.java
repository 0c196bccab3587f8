package io.dcatalyst.bench;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.dcatalyst.common.data.LibsvmReader;
import io.dcatalyst.common.data.RowBlock;
import io.dcatalyst.common.io.Decimals;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;

/** Data with many features, made from the public data or from a seed, once. */
record WideFiles(DataFiles files) {
  private static final int FIELDS = 24;
  private static final int HASHED_IDS = 1 << 22;

  /** The halves of news20 with log counts times inverse document frequencies, in unit rows. */
  Path tfidf() throws IOException {
    Path counts = files.news20();
    return files.made(
        "news20-tfidf",
        out -> {
          List<RowBlock> blocks = blocks(counts);
          int rows = blocks.stream().mapToInt(RowBlock::rows).sum();
          int[] all = blocks.stream().flatMapToInt(b -> Arrays.stream(b.indices())).toArray();
          int[] documents = new int[Arrays.stream(all).max().orElse(0) + 1];
          Arrays.stream(all).forEach(id -> documents[id]++);
          for (RowBlock block : blocks) {
            for (int row = 0; row < block.rows(); row++) {
              int first = block.starts()[row];
              int[] ids = Arrays.copyOfRange(block.indices(), first, block.starts()[row + 1]);
              double[] values = new double[ids.length];
              Arrays.setAll(
                  values,
                  k ->
                      Math.log1p(block.values()[first + k])
                          * Math.log((double) rows / documents[ids[k]]));
              double length = Math.sqrt(Arrays.stream(values).map(v -> v * v).sum());
              write(block.labels()[row], ids.length, k -> ids[k], k -> values[k] / length, out);
            }
          }
        });
  }

  /** A click log: one-hot fields of 3 to 3 million values each, Zipf-distributed and hashed. */
  Path clicks(int rows) throws IOException {
    return files.made(
        "clicks-" + rows,
        out -> {
          SplittableRandom random = new SplittableRandom(1);
          double[] truth = new double[HASHED_IDS];
          Arrays.setAll(truth, id -> 0.4 * random.nextGaussian());
          double[] sample = new double[10_000];
          Arrays.setAll(sample, j -> score(click(random), truth));
          double mean = Arrays.stream(sample).average().orElseThrow();
          for (int row = 0; row < rows; row++) {
            int[] ids = click(random);
            double chance = 1 / (1 + Math.exp(1.5 + mean - score(ids, truth)));
            write(random.nextDouble() < chance ? 1 : -1, ids.length, k -> ids[k] + 1, k -> 1, out);
          }
        });
  }

  private static int[] click(SplittableRandom random) {
    int[] ids = new int[FIELDS];
    for (int field = 0; field < FIELDS; field++) {
      double values = Math.floor(3 * Math.pow(1e6, field / (FIELDS - 1.0)));
      long rank = (long) Math.pow(values + 1, random.nextDouble());
      ids[field] = (int) ((rank * 2654435761L + field * 40503001L + 7) % HASHED_IDS);
    }
    return Arrays.stream(ids).sorted().distinct().toArray();
  }

  private static double score(int[] ids, double[] truth) {
    return Arrays.stream(ids).mapToDouble(id -> truth[id]).sum();
  }

  /** 60 rows of 3,000 normal features, of which four make the target. */
  Path fewRows() throws IOException {
    return files.made(
        "few-rows",
        out -> {
          SplittableRandom random = new SplittableRandom(5);
          double[] x = new double[3000];
          for (int row = 0; row < 60; row++) {
            Arrays.setAll(x, f -> Math.rint(100 * random.nextGaussian()) / 100);
            double target = 3 * x[0] - 2 * x[1] + x[2] + 2 * x[3] + random.nextGaussian() / 2;
            write(target, x.length, k -> k + 1, k -> x[k], out);
          }
        });
  }

  /** heart_scale with its 13 ids spread evenly up to this one. */
  Path spreadHeart(int highestId) throws IOException {
    return files.made(
        "heart-" + highestId,
        out -> {
          for (RowBlock block : blocks(files.set("heart_scale"))) {
            for (int row = 0; row < block.rows(); row++) {
              int first = block.starts()[row];
              write(
                  block.labels()[row],
                  block.starts()[row + 1] - first,
                  k -> (int) ((long) block.indices()[first + k] * highestId / 13),
                  k -> block.values()[first + k],
                  out);
            }
          }
        });
  }

  private static List<RowBlock> blocks(Path file) {
    List<RowBlock> blocks = new ArrayList<>();
    LibsvmReader.read(file, blocks::add);
    return blocks;
  }

  private static void write(
      double label, int entries, IntUnaryOperator ids, IntToDoubleFunction values, OutputStream out)
      throws IOException {
    StringBuilder line = new StringBuilder(text(label));
    for (int k = 0; k < entries; k++) {
      line.append(' ').append(ids.applyAsInt(k)).append(':').append(text(values.applyAsDouble(k)));
    }
    out.write(line.append('\n').toString().getBytes(US_ASCII));
  }

  private static String text(double number) {
    return number == 1 ? "1" : Decimals.significant(number, 7);
  }
}
