package org.spindrift.blocks;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/**
 * A partial reduction along a fixed binary tree: block 0 with 1, 2 with 3, then those pairs, and so
 * on. Ranges of blocks can be reduced separately and joined later, with the same bits as in one
 * pass.
 */
public final class ReductionTree<R> implements Serializable {
  private record Subtree<R>(int first, int size, R value) implements Serializable {}

  private final ArrayList<Subtree<R>> nodes = new ArrayList<>();

  /** Reduces a list that is not empty. */
  public static <R> R reduce(List<R> values, Blocks.Merger<R> merger) {
    return of(0, values.iterator(), (index, value) -> value, merger).finish(merger);
  }

  /** Reduces consecutive blocks, of which the first has the index {@code first}. */
  public static <T, R> ReductionTree<R> of(
      int first, Iterator<T> blocks, Blocks.Mapper<T, R> summary, Blocks.Merger<R> merger) {
    ReductionTree<R> tree = new ReductionTree<>();
    for (int index = first; blocks.hasNext(); index++) {
      tree.push(new Subtree<>(index, 1, summary.apply(index, blocks.next())), merger);
    }
    return tree;
  }

  /** Joins the reductions of consecutive ranges. */
  public static <R> ReductionTree<R> join(List<ReductionTree<R>> runs, Blocks.Merger<R> merger) {
    ReductionTree<R> whole = new ReductionTree<>();
    runs.forEach(run -> run.nodes.forEach(node -> whole.push(node, merger)));
    return whole;
  }

  private void push(Subtree<R> node, Blocks.Merger<R> merger) {
    Subtree<R> right = node;
    while (!nodes.isEmpty()
        && nodes.get(nodes.size() - 1).size == right.size
        && (right.first & right.size) != 0) {
      Subtree<R> left = nodes.remove(nodes.size() - 1);
      right = new Subtree<>(left.first, 2 * left.size, merger.merge(left.value, right.value));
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
