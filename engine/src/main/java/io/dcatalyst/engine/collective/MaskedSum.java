package io.dcatalyst.engine.collective;

import io.dcatalyst.common.InputException;
import io.dcatalyst.engine.host.Masks;
import java.util.function.Consumer;
import java.util.function.Function;

/** One agent's masked integers, to which it adds those of others until the masks have cancelled. */
final class MaskedSum {
  /** The last word is 0 under its mask, so its total shows whether the masks have cancelled. */
  private final long[] words;

  private final int width;
  private final Function<long[], double[]> decoder;
  private final Consumer<double[]> result;

  /** Takes over {@link #words(int, int)} that hold this agent's terms, and masks them at once. */
  MaskedSum(
      long[] words,
      int width,
      Masks masks,
      Function<long[], double[]> decoder,
      Consumer<double[]> result) {
    this.words = words;
    this.width = width;
    this.decoder = decoder;
    this.result = result;
    masks.addTo(words, width);
  }

  /** Room for so many integers. */
  static long[] words(int count, int width) {
    return new long[Math.multiplyExact(count, width) + 1];
  }

  private double[] message() {
    double[] message = new double[words.length];
    for (int i = 0; i < message.length; i++) {
      message[i] = Double.longBitsToDouble(words[i]);
    }
    return message;
  }

  private void add(double[] message) {
    if (message.length != words.length) {
      throw mismatch();
    }
    long[] terms = new long[message.length];
    for (int i = 0; i < terms.length; i++) {
      terms[i] = Double.doubleToRawLongBits(message[i]);
    }
    WideIntegers.add(false, terms, words, 0, words.length, width);
  }

  private double[] total() {
    if (words[words.length - 1] != 0) {
      throw mismatch();
    }
    return decoder.apply(words);
  }

  private static InputException mismatch() {
    return new InputException(
        "the agents' masks do not cancel: a key was changed on the way, or they run different releases or plug-ins");
  }

  /** Every agent gets every other's masked terms. */
  Exchange flooding(FloodRoutes routes) {
    return new Gathering(
        routes,
        message(),
        flood -> {
          for (int other = 0; other < routes.agents; other++) {
            if (other != routes.id) {
              add(flood.records()[other]);
            }
          }
          result.accept(total());
        });
  }

  /** Masked sums go up the tree. The total is for all to know, and comes down as plain numbers. */
  Exchange climbing(SpanningTree spanningTree) {
    return new TreeExchange(spanningTree) {
      private double[] total = NOTHING;

      @Override
      void fromChild(int link, double[] message) {
        add(message);
      }

      @Override
      double[] up() {
        return message();
      }

      @Override
      void turn() {
        total = total();
      }

      @Override
      void fromTwin(double[] message) {
        add(message);
        turn();
      }

      @Override
      void fromParent(double[] message) {
        total = message;
      }

      @Override
      double[] down(int link) {
        return total;
      }

      @Override
      void end() {
        result.accept(total);
      }
    };
  }
}
