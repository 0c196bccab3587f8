package io.dcatalyst.common.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** A simple undirected graph on the nodes 0 to size − 1, while it is being built. */
final class Adjacency {
  private final BitSet[] linked;

  Adjacency(int size) {
    linked = new BitSet[size];
    Arrays.setAll(linked, i -> new BitSet());
  }

  int size() {
    return linked.length;
  }

  boolean has(int a, int b) {
    return linked[a].get(b);
  }

  /** Ignores loops and repeats, so that the formula of a shape also holds for 1 and 2 nodes. */
  void add(int a, int b) {
    if (a != b) {
      linked[a].set(b);
      linked[b].set(a);
    }
  }

  void remove(int a, int b) {
    linked[a].clear(b);
    linked[b].clear(a);
  }

  /** Each node's neighbours, ascending. */
  int[][] lists() {
    int[][] lists = new int[size()][];
    Arrays.setAll(lists, i -> linked[i].stream().toArray());
    return lists;
  }

  /** The nodes that have no path to node 0. */
  List<Integer> unreachable() {
    int[] hops = hopsFrom(0, lists());
    List<Integer> nodes = new ArrayList<>();
    for (int i = 0; i < hops.length; i++) {
      if (hops[i] < 0) {
        nodes.add(i);
      }
    }
    return nodes;
  }

  /** Each edge once, smaller end first, in ascending order. */
  static List<int[]> edges(int[][] neighbours) {
    List<int[]> edges = new ArrayList<>();
    for (int i = 0; i < neighbours.length; i++) {
      for (int j : neighbours[i]) {
        if (i < j) {
          edges.add(new int[] {i, j});
        }
      }
    }
    return edges;
  }

  /** Breadth-first distances, with −1 where there is no path. */
  static int[] hopsFrom(int source, int[][] neighbours) {
    int[] hops = new int[neighbours.length];
    Arrays.fill(hops, -1);
    hops[source] = 0;
    int[] queue = new int[neighbours.length];
    queue[0] = source;
    int reached = 1;
    for (int head = 0; head < reached && reached < queue.length; head++) {
      for (int next : neighbours[queue[head]]) {
        if (hops[next] < 0) {
          hops[next] = hops[queue[head]] + 1;
          queue[reached++] = next;
        }
      }
    }
    return hops;
  }
}
