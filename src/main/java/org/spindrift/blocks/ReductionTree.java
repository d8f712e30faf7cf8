package org.spindrift.blocks;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/**
 * A reduction in progress along a fixed binary tree: block 0 with 1, 2 with 3, then those pairs,
 * and so on. Any run of blocks can be merged as far as the tree allows, and runs joined later, with
 * the same bits as doing it all in one place.
 */
public final class ReductionTree<R> implements Serializable {
  private record Node<R>(int first, int size, R value) implements Serializable {}

  private final ArrayList<Node<R>> nodes = new ArrayList<>();

  /** Reduces a list that is not empty. */
  public static <R> R reduce(List<R> values, Blocks.Merger<R> merger) {
    return of(0, values.iterator(), (index, value) -> value, merger).finish(merger);
  }

  /** Merges the summaries of a run of blocks, of which the first has the index {@code first}. */
  public static <T, R> ReductionTree<R> of(
      int first, Iterator<T> blocks, Blocks.Mapper<T, R> summary, Blocks.Merger<R> merger) {
    ReductionTree<R> tree = new ReductionTree<>();
    for (int index = first; blocks.hasNext(); index++) {
      tree.push(new Node<>(index, 1, summary.apply(index, blocks.next())), merger);
    }
    return tree;
  }

  /** Adds the run that follows this one. */
  public ReductionTree<R> append(ReductionTree<R> later, Blocks.Merger<R> merger) {
    later.nodes.forEach(node -> push(node, merger));
    return this;
  }

  private void push(Node<R> node, Blocks.Merger<R> merger) {
    Node<R> right = node;
    while (!nodes.isEmpty()
        && nodes.get(nodes.size() - 1).size == right.size
        && (right.first & right.size) != 0) {
      Node<R> left = nodes.remove(nodes.size() - 1);
      right = new Node<>(left.first, 2 * left.size, merger.merge(left.value, right.value));
    }
    nodes.add(right);
  }

  /** The result, once every block from 0 on has been added. */
  public R finish(Blocks.Merger<R> merger) {
    R result = nodes.get(nodes.size() - 1).value;
    for (int i = nodes.size() - 2; i >= 0; i--) {
      result = merger.merge(nodes.get(i).value, result);
    }
    return result;
  }
}
