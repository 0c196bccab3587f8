package io.dcatalyst.engine.host;

import static com.google.common.base.Preconditions.checkState;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;

/**
 * A job's whole state, as named vectors. A job that is run again on a saved memory goes on from
 * where it was saved, bit for bit, provided that it follows three rules:
 *
 * <ol>
 *   <li>whatever outlives a safe point lives in a {@link #vector} or a {@link #cell};
 *   <li>set-up that uses the network or changes that state happens inside {@link #once};
 *   <li>everything else is derived from those, the settings and the rows.
 * </ol>
 */
public final class Memory {
  private static final String BEQUEST = "bequest/";
  private static final String INHERITED = "inherited/";
  private final SortedMap<String, double[]> entries;
  private final Map<String, Supplier<double[]>> bequests;
  private final String prefix;

  public Memory() {
    this(Map.of());
  }

  /** Takes ownership of the arrays of a checkpoint. */
  public Memory(Map<String, double[]> saved) {
    this(new TreeMap<>(saved), new TreeMap<>(), "");
  }

  private Memory(
      SortedMap<String, double[]> entries,
      Map<String, Supplier<double[]>> bequests,
      String prefix) {
    this.entries = entries;
    this.bequests = bequests;
    this.prefix = prefix;
  }

  /** A live view of everything, for the host to write or copy at a safe point. */
  public SortedMap<String, double[]> contents() {
    return Collections.unmodifiableSortedMap(entries);
  }

  /** The {@link #contents} and the bequests as they are now: what a checkpoint holds. */
  public SortedMap<String, double[]> toSave() {
    SortedMap<String, double[]> all = new TreeMap<>(entries);
    bequests.forEach((name, value) -> all.put(BEQUEST + name, value.get()));
    return all;
  }

  /**
   * Leaves a vector to a job that starts afresh from one of this job's checkpoints, as it does when
   * an agent or a link is lost. It is computed only when a checkpoint is saved.
   */
  public void bequeath(String name, Supplier<double[]> value) {
    bequests.put(prefix + name, value);
  }

  /** What an earlier job has left under this name. All agents have it, or none. */
  public Optional<double[]> inherited(String name) {
    return Optional.ofNullable(entries.get(INHERITED + prefix + name));
  }

  /** The memory of a job that starts afresh from this checkpoint: nothing but what it inherits. */
  public Memory handOver() {
    Map<String, double[]> kept = new TreeMap<>();
    for (String part : List.of(INHERITED, BEQUEST)) {
      entries
          .subMap(part, part + Character.MAX_VALUE)
          .forEach((name, value) -> kept.put(INHERITED + name.substring(part.length()), value));
    }
    return new Memory(kept);
  }

  /** A part of this memory with names of its own. */
  public Memory scope(String name) {
    return new Memory(entries, bequests, prefix + name + "/");
  }

  /** Whether this scope holds nothing. */
  public boolean isEmpty() {
    return entries.subMap(prefix, prefix + Character.MAX_VALUE).isEmpty();
  }

  /** Forgets all of this scope. */
  public void clear() {
    entries.subMap(prefix, prefix + Character.MAX_VALUE).clear();
    bequests.keySet().removeIf(name -> name.startsWith(prefix));
  }

  /** The vector of this name, to be changed in place; zeros when it is first asked for. */
  public double[] vector(String name, int length) {
    double[] vector = entries.computeIfAbsent(prefix + name, unused -> new double[length]);
    checkState(vector.length == length, "%s%s was saved with another length", prefix, name);
    return vector;
  }

  /** The vector of this name, if there is one yet. */
  public Optional<double[]> find(String name) {
    return Optional.ofNullable(entries.get(prefix + name));
  }

  public Cell cell(String name, double initial) {
    return new Cell(once(name, () -> new double[] {initial}));
  }

  /** Does the work and keeps its result, unless a run before the checkpoint already has. */
  public double[] once(String name, Supplier<double[]> work) {
    double[] result = entries.get(prefix + name);
    if (result == null) {
      result = work.get();
      entries.put(prefix + name, result);
    }
    return result;
  }

  public double onceNumber(String name, DoubleSupplier work) {
    return once(name, () -> new double[] {work.getAsDouble()})[0];
  }

  public void onceDo(String name, Runnable work) {
    once(
        name,
        () -> {
          work.run();
          return new double[0];
        });
  }

  /** One saved number. Counts are exact up to 2^53. */
  public static final class Cell {
    private final double[] value;

    private Cell(double[] value) {
      this.value = value;
    }

    public double get() {
      return value[0];
    }

    public long count() {
      return (long) value[0];
    }

    public void set(double newValue) {
      value[0] = newValue;
    }

    public void add(double amount) {
      value[0] += amount;
    }
  }
}
