package io.dcatalyst.agent.transport;

import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import com.google.common.primitives.Ints;
import io.dcatalyst.common.graph.Topologies;
import io.dcatalyst.common.graph.Topology;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.Queue;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Who takes part in a job, as one agent sees it: those that it still reaches over edges that are
 * not {@link Cut}. Cuts are only ever added, so agents that pass theirs on come to agree, in any
 * order. A quorum is more than half of all, so at most one part of the graph has one. Immutable.
 */
public final class Membership {
  private final Topology whole;
  private final String weightRule;
  private final int self;
  private final int quorum;
  private final SortedMap<Long, Cut> cuts;
  private final BitSet members = new BitSet();
  private final long fingerprint;

  /** Everybody. A smaller graph gets its weights by {@code weightRule}. */
  public Membership(Topology whole, String weightRule, int self, int quorum) {
    this(whole, weightRule, self, quorum, new TreeMap<>());
  }

  private Membership(
      Topology whole, String weightRule, int self, int quorum, SortedMap<Long, Cut> cuts) {
    this.whole = whole;
    this.weightRule = weightRule;
    this.self = self;
    this.quorum = quorum;
    this.cuts = cuts;
    if (cuts.isEmpty()) {
      members.set(0, whole.size());
      fingerprint = 0;
    } else {
      findMembers();
      fingerprint = hashEdges();
    }
  }

  private void findMembers() {
    members.set(self);
    for (Queue<Integer> next = new ArrayDeque<>(List.of(self)); !next.isEmpty(); ) {
      for (int neighbour : neighboursOf(next.remove())) {
        if (!members.get(neighbour)) {
          members.set(neighbour);
          next.add(neighbour);
        }
      }
    }
  }

  private long hashEdges() {
    Hasher hasher = Hashing.murmur3_128().newHasher();
    edges().forEach(edge -> hasher.putLong(Cut.edge(edge[0], edge[1])));
    return hasher.hash().asLong() >>> 12 | 1;
  }

  /** With those of these cuts that are new, and are edges of the graph. */
  public Membership with(Collection<Cut> more) {
    List<Cut> fresh =
        more.stream().filter(cut -> !cuts.containsKey(cut.edge()) && isEdge(cut)).toList();
    if (fresh.isEmpty()) {
      return this;
    }
    SortedMap<Long, Cut> all = new TreeMap<>(cuts);
    fresh.forEach(cut -> all.putIfAbsent(cut.edge(), cut));
    return new Membership(whole, weightRule, self, quorum, all);
  }

  private boolean isEdge(Cut cut) {
    return cut.lost() >= 0
        && cut.lost() < whole.size()
        && Ints.contains(whole.neighbours(cut.lost()), cut.other());
  }

  public int self() {
    return self;
  }

  public List<Cut> cuts() {
    return List.copyOf(cuts.values());
  }

  /** Stands for the members and their edges: 0 for the whole graph, and exact in a double. */
  public long fingerprint() {
    return fingerprint;
  }

  /** This agent's in the whole graph, ascending. */
  public int[] allNeighbours() {
    return whole.neighbours(self);
  }

  boolean isLinkedTo(int neighbour) {
    return cuts.isEmpty() || !cuts.containsKey(Cut.edge(self, neighbour));
  }

  public boolean hasQuorum() {
    return members.cardinality() >= quorum;
  }

  /** Ascending. */
  public List<Integer> leftOut() {
    return IntStream.range(0, whole.size()).filter(id -> !members.get(id)).boxed().toList();
  }

  /** The cuts between two members. */
  public List<Cut> deadLinks() {
    return cuts.values().stream()
        .filter(cut -> members.get(cut.lost()) && members.get(cut.other()))
        .toList();
  }

  /** A member's id in {@link #topology}, where members keep their order. */
  public int rank(int member) {
    return members.get(0, member).cardinality();
  }

  /** The members' graph. Unless it is the whole one, this computes a spectrum. */
  public Topology topology() {
    if (cuts.isEmpty()) {
      return whole;
    }
    List<int[]> edges = edges().stream().map(e -> new int[] {rank(e[0]), rank(e[1])}).toList();
    return Topologies.fromEdges(members.cardinality(), edges, weightRule);
  }

  /** Why the job ends here, for want of a quorum. */
  Failure failure() {
    List<Cut> border =
        cuts.values().stream()
            .filter(cut -> members.get(cut.lost()) != members.get(cut.other()))
            .toList();
    if (whole.size() - members.cardinality() >= quorum) {
      for (Cut cut : border) {
        if (members.get(cut.lost())) {
          return new Failure(
              Failure.Kind.AGENT_LOST, self, "agent " + self + " was left out: " + cut.reason());
        }
      }
    }
    Cut cause =
        border.stream().filter(cut -> !members.get(cut.lost())).findFirst().orElse(border.get(0));
    String shortage =
        "; that leaves "
            + members.cardinality()
            + " of "
            + whole.size()
            + " agents together, and the job needs "
            + quorum;
    return new Failure(
        Failure.Kind.AGENT_LOST,
        cause.lost(),
        cause.reason() + (quorum < whole.size() ? shortage : ""));
  }

  private int[] neighboursOf(int agent) {
    return Arrays.stream(whole.neighbours(agent))
        .filter(other -> !cuts.containsKey(Cut.edge(agent, other)))
        .toArray();
  }

  private List<int[]> edges() {
    return whole.edges().stream()
        .filter(edge -> members.get(edge[0]) && !cuts.containsKey(Cut.edge(edge[0], edge[1])))
        .toList();
  }
}
