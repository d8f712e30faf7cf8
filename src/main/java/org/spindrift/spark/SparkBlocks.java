package org.spindrift.spark;

import static java.util.Collections.emptyIterator;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import org.apache.spark.rdd.RDD;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.Exchange;
import org.spindrift.blocks.ReductionTree;
import org.spindrift.blocks.Split;

/**
 * Blocks on an RDD. Maps are fused into {@code pending}, so that a cycle adds few RDDs to the
 * lineage. A block's index follows from its partition and its position there.
 */
record SparkBlocks<S, T>(
    SparkWorkspace workspace,
    Split layout,
    RDD<S> base,
    Mapper<S, T> pending,
    CachedLineage lineage)
    implements Blocks<T> {
  /** The most partial results that one machine merges. */
  private static final int FAN_IN = 32;

  static <T> SparkBlocks<T, T> of(
      SparkWorkspace workspace, Split layout, RDD<T> rdd, CachedLineage lineage) {
    return new SparkBlocks<>(workspace, layout, rdd, (index, block) -> block, lineage);
  }

  @Override
  public int count() {
    return layout.total();
  }

  @Override
  public boolean isLocal() {
    return false;
  }

  @Override
  public <U> SparkBlocks<S, U> map(Mapper<T, U> mapper) {
    Mapper<S, T> first = pending;
    return new SparkBlocks<S, U>(
        workspace, layout, base, (i, block) -> mapper.apply(i, first.apply(i, block)), lineage);
  }

  @Override
  public <O, U> Blocks<U> zip(Blocks<O> others, Zipper<T, O, U> zipper) {
    if (others.isLocal()) {
      List<O> all = others.collect();
      return map((i, block) -> zipper.apply(i, block, all.get(i)));
    }
    SparkBlocks<?, O> other = (SparkBlocks<?, O>) others;
    Split runs = layout;
    Zipper<Iterator<T>, Iterator<O>, Iterator<U>> pairs =
        (part, mine, theirs) ->
            Rdds.numbered(runs.start(part), mine, (i, own) -> zipper.apply(i, own, theirs.next()));
    RDD<U> zipped = Rdds.zip(rdd(), other.rdd(), pairs);
    return of(workspace, layout, zipped, lineage.zipped(other.lineage));
  }

  @Override
  public <R> R reduce(Mapper<T, R> summary, Merger<R> merger) {
    RangeFunction<T, ReductionTree<R>> local =
        (first, blocks) -> ReductionTree.of(first, blocks, summary, merger);
    List<ReductionTree<R>> runs =
        layout.count() <= FAN_IN ? mapRanges(local) : mergeInLevels(local, merger);
    return ReductionTree.join(runs, merger).finish(merger);
  }

  /** Shuffles neighbouring partial results together until few enough are left for the driver. */
  private <R> List<ReductionTree<R>> mergeInLevels(
      RangeFunction<T, ReductionTree<R>> local, Merger<R> merger) {
    Rdds.PartitionFunction<S, ReductionTree<R>> work = inRanges(local);
    RDD<ReductionTree<R>> first =
        new MappedRdd<>(base, (part, blocks) -> List.of(work.apply(part, blocks)).iterator());
    SparkBlocks<?, ReductionTree<R>> level =
        of(workspace, workspace.layout(layout.count()), first, CachedLineage.NONE);
    while (level.count() > FAN_IN) {
      level = level.exchange(new MergeLevel<>((level.count() - 1) / FAN_IN + 1, merger));
    }
    List<ReductionTree<R>> runs = level.collect();
    level.lineage.shuffles().forEach(Runnable::run);
    lineage.releaseSuperseded();
    return runs;
  }

  private record MergeLevel<R>(int count, Merger<R> merger)
      implements Exchange<ReductionTree<R>, ReductionTree<R>, ReductionTree<R>> {
    @Override
    public int[] destinations(int from) {
      return new int[] {from / FAN_IN};
    }

    @Override
    public IntFunction<ReductionTree<R>> open(int from, ReductionTree<R> run) {
      return to -> run;
    }

    @Override
    public ReductionTree<R> receive(int to, List<ReductionTree<R>> runs) {
      return ReductionTree.join(runs, merger);
    }
  }

  @Override
  public <M, U> SparkBlocks<U, U> exchange(Exchange<T, M, U> exchange) {
    Shuffle<T, M, U> shuffle = new Shuffle<>(exchange, layout, workspace.layout(exchange.count()));
    RDD<T> senders = rdd();
    if (!shuffle.crossesPartitions()) {
      RDD<U> received =
          new MappedRdd<>(senders, (part, own) -> shuffle.receive(part, own, emptyIterator()));
      return of(workspace, shuffle.receivers(), received, lineage);
    }
    var sent = Rdds.shuffle(new MappedRdd<>(senders, shuffle::send), shuffle.receivers().count());
    RDD<U> received =
        shuffle.keepsLocalMessages()
            ? Rdds.zip(senders, sent, shuffle::receive)
            : new MappedRdd<>(sent, (part, all) -> shuffle.receive(part, emptyIterator(), all));
    return of(workspace, shuffle.receivers(), received, lineage.shuffled(workspace.track(sent)));
  }

  @Override
  public Blocks<T> cache() {
    // A cache that spills to disk goes through the context's serialiser.
    var packing = new JavaSerialization.Packing(base.context());
    RDD<Object> packed = map((i, block) -> packing.pack(block)).rdd();
    CachedLineage cached = lineage.cached(workspace.cache(packed));
    return of(workspace, layout, packed, cached).map((i, block) -> packing.<T>unpack(block));
  }

  @Override
  public <R> List<R> mapRanges(RangeFunction<T, R> function) {
    Map<Integer, R> answers = Collections.synchronizedMap(new TreeMap<>());
    Rdds.run(base, inRanges(function), answers::put);
    lineage.releaseSuperseded();
    return new ArrayList<>(answers.values());
  }

  private RDD<T> rdd() {
    return new MappedRdd<>(base, this.<Iterator<T>>inRanges((first, blocks) -> blocks));
  }

  private <R> Rdds.PartitionFunction<S, R> inRanges(RangeFunction<T, R> function) {
    Split runs = layout;
    Mapper<S, T> mapper = pending;
    return (part, blocks) ->
        function.apply(runs.start(part), Rdds.numbered(runs.start(part), blocks, mapper));
  }
}
