package io.dcatalyst.agent.transport;

/**
 * An edge that a job has given up for good.
 *
 * @param lost the end that is blamed
 * @param reason a clause for the user, which names that end
 */
public record Cut(int lost, int other, String reason) {
  public boolean joins(int a, int b) {
    return edge() == edge(a, b);
  }

  long edge() {
    return edge(lost, other);
  }

  static long edge(int a, int b) {
    return (long) Math.min(a, b) << Integer.SIZE | Math.max(a, b);
  }
}
