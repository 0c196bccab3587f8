package io.dcatalyst.engine.solver.method;

import io.dcatalyst.engine.host.Memory;

/** Random numbers whose whole state is one saved counter: SplitMix64 of a key and that counter. */
public final class RandomStream {
  private static final long GOLDEN = 0x9e3779b97f4a7c15L;

  private final long key;
  private final Memory.Cell counter;

  RandomStream(long seed, int stream, Memory.Cell counter) {
    key = mix(mix(seed + GOLDEN) + stream * GOLDEN);
    this.counter = counter;
  }

  /** Uniform on [0, 1). */
  public double uniform() {
    counter.add(1);
    return (double) (mix(key + counter.count() * GOLDEN) >>> 11) * 0x1p-53;
  }

  public boolean coin(double probability) {
    return uniform() < probability;
  }

  private static long mix(long bits) {
    long z = (bits ^ (bits >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }
}
