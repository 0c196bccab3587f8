package io.dcatalyst.engine.collective;

import java.util.Arrays;
import java.util.function.Consumer;

/** Floods every agent's short record to every other, in as many rounds as the graph's diameter. */
public final class Gathering extends Exchange {
  private final FloodRoutes routes;
  private final double[][] records;
  private final Consumer<Gathering> atEnd;

  Gathering(FloodRoutes routes, double[] record) {
    this(routes, record, flood -> {});
  }

  /** {@code atEnd} runs in the last round. A lone agent has none. */
  Gathering(FloodRoutes routes, double[] record, Consumer<Gathering> atEnd) {
    this.routes = routes;
    this.atEnd = atEnd;
    records = new double[routes.agents][];
    records[routes.id] = record.clone();
  }

  /** Sums a short vector in place. */
  static Exchange summing(FloodRoutes routes, double[] vector) {
    return new Gathering(routes, vector, flood -> Arrays.setAll(vector, flood::sum));
  }

  @Override
  int rounds() {
    return routes.rounds;
  }

  /** Each record travels behind its agent's id and its length. */
  @Override
  double[] send(int round, int link) {
    int length = 0;
    for (int source : routes.sources(round, link)) {
      length += 2 + records[source].length;
    }
    double[] message = length == 0 ? NOTHING : new double[length];
    int at = 0;
    for (int source : routes.sources(round, link)) {
      message[at++] = source;
      message[at++] = records[source].length;
      System.arraycopy(records[source], 0, message, at, records[source].length);
      at += records[source].length;
    }
    return message;
  }

  @Override
  void receive(int round, double[][] fromLinks) {
    for (double[] message : fromLinks) {
      int at = 0;
      while (at < message.length) {
        int end = at + 2 + (int) message[at + 1];
        records[(int) message[at]] = Arrays.copyOfRange(message, at + 2, end);
        at = end;
      }
    }
    if (round == rounds() - 1) {
      atEnd.accept(this);
    }
  }

  /** In id order, once the flood has run. */
  public double[][] records() {
    return records;
  }

  /** The sum, in id order, of one field of all records. */
  double sum(int field) {
    double sum = 0;
    for (double[] record : records) {
      sum += record[field];
    }
    return sum;
  }

  public double min(int field) {
    return Arrays.stream(records).mapToDouble(record -> record[field]).min().orElseThrow();
  }

  public double max(int field) {
    return Arrays.stream(records).mapToDouble(record -> record[field]).max().orElseThrow();
  }

  public double mean(int field) {
    return sum(field) / records.length;
  }
}
