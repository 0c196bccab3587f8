package io.dcatalyst.launcher.experiment;

import static io.dcatalyst.launcher.experiment.Mnist.PIXELS;

import io.dcatalyst.common.InputException;
import io.dcatalyst.common.data.LibsvmReader;
import io.dcatalyst.common.data.RowBlock;
import io.dcatalyst.common.io.FileErrors;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;

/** Reads the first rows of MNIST, from the original IDX files or from a LIBSVM file. */
final class MnistFiles {
  private static final int IDX_LABELS = 0x801;
  private static final int IDX_IMAGES = 0x803;
  private static final int GZIP_FIRST_BYTE = 0x1f;

  private MnistFiles() {}

  /** {@code place} is a folder that holds either form, or a LIBSVM file. */
  static Mnist read(Path place, int rows) {
    Mnist mnist = Files.isDirectory(place) ? readFolder(place, rows) : readLibsvm(place, rows);
    if (mnist.images().size() < rows) {
      throw new InputException(
          "--mnist %s has %s rows, and this needs %s"
              .formatted(place, mnist.images().size(), rows));
    }
    return mnist;
  }

  private static Mnist readFolder(Path folder, int rows) {
    Optional<Path> images = find(folder, "train-images-idx3-ubyte", "train-images.idx3-ubyte");
    Optional<Path> labels = find(folder, "train-labels-idx1-ubyte", "train-labels.idx1-ubyte");
    if (images.isPresent() && labels.isPresent()) {
      return readIdx(images.get(), labels.get(), rows);
    }
    return find(folder, "mnist", "mnist.scale", "mnist.svm", "mnist.libsvm", "mnist.txt")
        .map(file -> readLibsvm(file, rows))
        .orElseThrow(
            () ->
                new InputException(
                    "--mnist "
                        + folder
                        + " holds neither train-images-idx3-ubyte with train-labels-idx1-ubyte,"
                        + " nor a LIBSVM file named mnist or mnist.scale"));
  }

  private static Optional<Path> find(Path folder, String... names) {
    return Arrays.stream(names)
        .flatMap(name -> Stream.of("", ".gz", ".bz2", ".xz").map(end -> folder.resolve(name + end)))
        .filter(Files::isRegularFile)
        .findFirst();
  }

  private static Mnist readIdx(Path imageFile, Path labelFile, int rows) {
    List<byte[]> images = idxItems(imageFile, rows, IDX_IMAGES, 28, 28);
    List<byte[]> labels = idxItems(labelFile, rows, IDX_LABELS);
    if (labels.size() != images.size()) {
      throw new InputException(labelFile + " does not have a label for each image");
    }
    byte[] digits = new byte[labels.size()];
    for (int row = 0; row < digits.length; row++) {
      digits[row] = digit(labelFile, labels.get(row)[0]);
    }
    return new Mnist(images, digits);
  }

  private static List<byte[]> idxItems(Path file, int most, int magic, int... shape) {
    try (InputStream raw = new BufferedInputStream(Files.newInputStream(file));
        DataInputStream in = new DataInputStream(unpacked(raw))) {
      boolean expected = in.readInt() == magic;
      int count = in.readInt();
      int size = 1;
      for (int side : shape) {
        expected &= in.readInt() == side;
        size *= side;
      }
      if (!expected) {
        throw new InputException(file + " is not one of MNIST's IDX files, plain or in gzip");
      }
      List<byte[]> items = new ArrayList<>();
      while (items.size() < Math.min(count, most)) {
        byte[] item = new byte[size];
        in.readFully(item);
        items.add(item);
      }
      return items;
    } catch (EOFException e) {
      throw new InputException(file + " is cut off", e);
    } catch (IOException e) {
      throw FileErrors.cannotRead(file, e);
    }
  }

  private static InputStream unpacked(InputStream raw) throws IOException {
    raw.mark(1);
    boolean gzip = raw.read() == GZIP_FIRST_BYTE;
    raw.reset();
    return gzip ? new BufferedInputStream(new GZIPInputStream(raw)) : raw;
  }

  private static Mnist readLibsvm(Path file, int rows) {
    List<byte[]> images = new ArrayList<>();
    ByteArrayOutputStream digits = new ByteArrayOutputStream();
    LibsvmReader.read(
        file,
        block -> {
          for (int row = 0; row < block.rows() && images.size() < rows; row++) {
            images.add(image(file, block, row));
            digits.write(digit(file, block.labels()[row]));
          }
        });
    return new Mnist(images, digits.toByteArray());
  }

  /** Every real image has a pixel far above 1, so a row with none is on the scale from 0 to 1. */
  private static byte[] image(Path file, RowBlock block, int row) {
    int from = block.starts()[row];
    int to = block.starts()[row + 1];
    double scale = Arrays.stream(block.values(), from, to).allMatch(v -> v <= 1) ? 255 : 1;
    byte[] image = new byte[PIXELS];
    for (int k = from; k < to; k++) {
      int index = block.indices()[k];
      long shade = Math.round(scale * block.values()[k]);
      if (index > PIXELS || shade < 0 || shade > 255) {
        throw new InputException(
            file + " is not MNIST: it should have 784 features, from 0 to 255 or from 0 to 1");
      }
      // The order of the pixels changes no result, so either index base will do.
      image[Math.floorMod(index - 1, PIXELS)] = (byte) shade;
    }
    return image;
  }

  private static byte digit(Path file, double label) {
    if (label != Math.rint(label) || label < 0 || label > 9) {
      throw new InputException(file + " is not MNIST: its labels should be the digits 0 to 9");
    }
    return (byte) label;
  }
}
