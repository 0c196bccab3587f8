package io.dcatalyst.bench;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.google.common.base.Splitter;
import io.dcatalyst.common.data.LibsvmReader;
import io.dcatalyst.common.io.AtomicFiles;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;

/** The public data, and the files that are made from it or from a seed, once. */
record DataFiles(Path shared, Path work) {
  /** A row of the reference table. */
  record Optimum(
      String file, String loss, String l2, String l1, boolean intercept, double objective) {}

  Path set(String name) {
    return shared.resolve("data/sets").resolve(name);
  }

  Path out() {
    return work.resolve("out");
  }

  List<Optimum> optima() throws IOException {
    return Files.readAllLines(shared.resolve("reference/optima.tsv")).stream()
        .skip(1)
        .map(Splitter.on('\t')::splitToList)
        .map(
            f ->
                new Optimum(
                    f.get(0),
                    f.get(1),
                    f.get(2),
                    f.get(3),
                    f.get(4).equals("yes"),
                    Double.parseDouble(f.get(5))))
        .toList();
  }

  /** Of logistic regression with the default penalty. */
  double optimum(String file) throws IOException {
    return optima().stream()
        .filter(row -> row.file().equals(file) && row.l1().equals("0"))
        .findFirst()
        .orElseThrow()
        .objective();
  }

  /**
   * Pixels divided by 255, with six digits; labels are the digits, or +1 for even and −1 for odd.
   */
  Path mnist(boolean digits) throws IOException {
    List<String> shades =
        IntStream.range(0, 256)
            .mapToObj(
                v ->
                    new BigDecimal(v / 255.0, new MathContext(6))
                        .stripTrailingZeros()
                        .toPlainString())
            .toList();
    return made(
        digits ? "mnist" : "mnist-even-odd",
        out -> {
          byte[] pixels = unzip("train-images-idx3-ubyte.gz", 16);
          byte[] labels = unzip("train-labels-idx1-ubyte.gz", 8);
          for (int row = 0; row < labels.length; row++) {
            StringBuilder line =
                new StringBuilder().append(digits ? labels[row] : 1 - labels[row] % 2 * 2);
            for (int pixel = 0; pixel < 784; pixel++) {
              int shade = pixels[row * 784 + pixel] & 0xff;
              if (shade != 0) {
                line.append(' ').append(pixel + 1).append(':').append(shades.get(shade));
              }
            }
            write(line, out);
          }
        });
  }

  private byte[] unzip(String name, int header) throws IOException {
    try (InputStream in =
        new GZIPInputStream(Files.newInputStream(shared.resolve("data/mnist/" + name)))) {
      in.skipNBytes(header);
      return in.readAllBytes();
    }
  }

  /** news20, labels 1 to 10 against the rest. */
  Path news20() throws IOException {
    StringBuilder text = new StringBuilder();
    return made(
        "news20-halves",
        out -> {
          LibsvmReader.read(
              set("news20.bz2"),
              block -> {
                for (int row = 0; row < block.rows(); row++) {
                  text.append(block.labels()[row] <= 10 ? 1 : -1);
                  for (int k = block.starts()[row]; k < block.starts()[row + 1]; k++) {
                    text.append(' ')
                        .append(block.indices()[k])
                        .append(':')
                        .append((int) block.values()[k]);
                  }
                  text.append('\n');
                }
              });
          write(text, out);
        });
  }

  /**
   * Noisy labels of a hidden linear model, on rows with one entry in each of 30 ranges of features.
   */
  Path generated(int rows, int features) throws IOException {
    return made(
        "generated-" + rows + "x" + features,
        out -> {
          SplittableRandom random = new SplittableRandom(1);
          double[] truth = random.doubles(features, -1, 1).toArray();
          int range = features / 30;
          StringBuilder entries = new StringBuilder();
          for (int row = 0; row < rows; row++) {
            entries.setLength(0);
            double score = random.nextGaussian();
            for (int part = 30; part > 0; part--) {
              int feature = features - part * range + random.nextInt(range);
              int thousandths = random.nextInt(100, 1000);
              score += truth[feature] * thousandths / 1000;
              entries.append(' ').append(feature + 1).append(":0.").append(thousandths);
            }
            write(entries.insert(0, score > 0 ? "1" : "-1"), out);
          }
        });
  }

  private static void write(StringBuilder line, OutputStream out) throws IOException {
    out.write(line.append('\n').toString().getBytes(US_ASCII));
  }

  Path made(String name, AtomicFiles.Content content) throws IOException {
    Path file = Files.createDirectories(work).resolve(name);
    if (!Files.exists(file)) {
      AtomicFiles.write(file, content);
    }
    return file;
  }
}
