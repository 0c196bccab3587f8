package io.dcatalyst.engine.collective;

import java.util.Arrays;

/**
 * Sums vectors over each agent's own features, in place. A link of the tree carries only the
 * features on both of its sides, and no ids. Whatever follows the features in the vector is common
 * to all agents, and travels whole.
 */
class SparseSum extends TreeExchange {
  private final Overlap overlap;
  private final double[] vector;
  private final int width;

  /** For the features that cross a link: this branch's sums, and later the totals. */
  final double[] sums;

  private final double[] common;

  SparseSum(SpanningTree tree, Overlap overlap, double[] vector, int width) {
    super(tree);
    this.overlap = overlap;
    this.vector = vector;
    this.width = width;
    common = Arrays.copyOfRange(vector, overlap.own.length * width, vector.length);
    sums = new double[overlap.crossing * width];
    for (int feature = 0; feature < overlap.own.length; feature++) {
      int at = overlap.own[feature] * width;
      for (int k = 0; at >= 0 && k < width; k++) {
        sums[at + k] = vector[feature * width + k];
      }
    }
  }

  /** A message of these numbers, with so many places to spare at its end. */
  double[] encode(double[] numbers, int spare) {
    return spare == 0 ? numbers : Arrays.copyOf(numbers, numbers.length + spare);
  }

  double[] decode(double[] message, int count) {
    return message;
  }

  /** Makes the {@link #sums} numbers that a message holds exactly. */
  void round(boolean keepErrors) {}

  private double[] write(int link) {
    int[] features = overlap.byLink[link];
    double[] numbers = new double[features.length * width];
    for (int f = 0; f < features.length; f++) {
      for (int k = 0; k < width; k++) {
        numbers[f * width + k] = sums[features[f] * width + k];
      }
    }
    double[] message = encode(numbers, common.length);
    System.arraycopy(common, 0, message, message.length - common.length, common.length);
    return message;
  }

  private void read(int link, double[] message, boolean add) {
    int[] features = overlap.byLink[link];
    double[] numbers = decode(message, features.length * width);
    for (int f = 0; f < features.length; f++) {
      for (int k = 0; k < width; k++) {
        int i = features[f] * width + k;
        sums[i] = add ? sums[i] + numbers[f * width + k] : numbers[f * width + k];
      }
    }
    for (int k = 0, at = message.length - common.length; k < common.length; k++) {
      common[k] = add ? common[k] + message[at + k] : message[at + k];
    }
  }

  @Override
  void fromChild(int link, double[] message) {
    read(link, message, true);
  }

  @Override
  double[] up() {
    // The features that go no higher are complete, and are rounded with the rest for the way down.
    round(true);
    return write(tree.upLink());
  }

  @Override
  void turn() {
    round(true);
  }

  @Override
  void fromTwin(double[] message) {
    // Addition commutes, so both ends get the same bits. They make the same errors; one keeps them.
    read(tree.twin(), message, true);
    round(tree.parent() < 0);
  }

  @Override
  void fromParent(double[] message) {
    read(tree.parent(), message, false);
  }

  @Override
  double[] down(int link) {
    return write(link);
  }

  @Override
  void end() {
    for (int feature = 0; feature < overlap.own.length; feature++) {
      int at = overlap.own[feature] * width;
      for (int k = 0; at >= 0 && k < width; k++) {
        vector[feature * width + k] = sums[at + k];
      }
    }
    System.arraycopy(common, 0, vector, vector.length - common.length, common.length);
  }
}
