package org.spindrift.spark;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.spark.rdd.RDD;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.Exchange;
import org.spindrift.blocks.ReductionTree;
import org.spindrift.blocks.Split;
import scala.Tuple2;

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
  public <U> Blocks<U> map(Mapper<T, U> mapper) {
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
    RDD<U> zipped =
        Rdds.zip(
            rdd(),
            other.rdd(),
            (part, mine, theirs) ->
                numbered(
                    runs.start(part), mine, (i, block) -> zipper.apply(i, block, theirs.next())));
    return of(workspace, layout, zipped, lineage.zipped(other.lineage));
  }

  @Override
  public <R> R reduce(Mapper<T, R> summary, Merger<R> merger) {
    RangeFunction<T, ReductionTree<R>> local =
        (first, blocks) -> ReductionTree.of(first, blocks, summary, merger);
    List<ReductionTree<R>> runs =
        layout.count() <= FAN_IN ? mapRanges(local) : mergeInLevels(local, merger);
    return join(runs.iterator(), merger).finish(merger);
  }

  /** Shuffles neighbouring partial results together until few enough are left for the driver. */
  private <R> List<ReductionTree<R>> mergeInLevels(
      RangeFunction<T, ReductionTree<R>> local, Merger<R> merger) {
    Rdds.PartitionFunction<S, ReductionTree<R>> work = inRanges(local);
    RDD<ReductionTree<R>> level =
        Rdds.map(base, (part, blocks) -> List.of(work.apply(part, blocks)).iterator());
    List<Runnable> releases = new ArrayList<>();
    while (level.getNumPartitions() > FAN_IN) {
      RDD<Tuple2<Integer, Tuple2<Integer, ReductionTree<R>>>> grouped =
          Rdds.shuffle(
              Rdds.map(
                  level,
                  (part, one) ->
                      List.of(new Tuple2<>(part / FAN_IN, new Tuple2<>(part, one.next())))
                          .iterator()),
              (level.getNumPartitions() - 1) / FAN_IN + 1);
      releases.add(workspace.track(grouped));
      level =
          Rdds.map(
              grouped,
              (part, arrivals) -> {
                Map<Integer, ReductionTree<R>> ordered = new TreeMap<>();
                arrivals.forEachRemaining(
                    arrival -> ordered.put(arrival._2()._1(), arrival._2()._2()));
                return List.of(join(ordered.values().iterator(), merger)).iterator();
              });
    }
    List<ReductionTree<R>> runs = Rdds.run(level, (part, one) -> one.next());
    releases.forEach(Runnable::run);
    lineage.releaseSuperseded();
    return runs;
  }

  private static <R> ReductionTree<R> join(Iterator<ReductionTree<R>> runs, Merger<R> merger) {
    ReductionTree<R> whole = new ReductionTree<>();
    runs.forEachRemaining(run -> whole.append(run, merger));
    return whole;
  }

  @Override
  public <M, U> Blocks<U> exchange(Exchange<T, M, U> exchange) {
    Shuffle<T, M, U> shuffle = new Shuffle<>(exchange, layout, workspace.layout(exchange.count()));
    RDD<T> senders = rdd();
    if (!shuffle.crossesPartitions()) {
      RDD<U> received =
          Rdds.map(senders, (part, own) -> shuffle.receive(part, Collections.emptyIterator(), own));
      return of(workspace, shuffle.receivers(), received, lineage);
    }
    RDD<Tuple2<Integer, Shuffle.Message<M>>> messages =
        Rdds.shuffle(Rdds.map(senders, shuffle::send), shuffle.receivers().count());
    RDD<U> received =
        shuffle.keepsLocalMessages()
            ? Rdds.zip(
                senders, messages, (part, own, arrivals) -> shuffle.receive(part, arrivals, own))
            : Rdds.map(
                messages,
                (part, arrivals) -> shuffle.receive(part, arrivals, Collections.emptyIterator()));
    return of(
        workspace, shuffle.receivers(), received, lineage.shuffled(workspace.track(messages)));
  }

  @Override
  public Blocks<T> cache() {
    RDD<T> rdd = rdd();
    if (JavaSerialization.isNeeded(rdd.context())) {
      // A cache that spills to disk goes through the context's serialiser.
      RDD<byte[]> packed =
          Rdds.map(rdd, (part, blocks) -> Rdds.each(blocks, JavaSerialization::pack));
      return new SparkBlocks<byte[], T>(
          workspace,
          layout,
          packed,
          (index, bytes) -> JavaSerialization.<T>unpack(bytes),
          lineage.cached(workspace.cache(packed)));
    }
    return of(workspace, layout, rdd, lineage.cached(workspace.cache(rdd)));
  }

  @Override
  public <R> List<R> mapRanges(RangeFunction<T, R> function) {
    List<R> answers = Rdds.run(base, inRanges(function));
    lineage.releaseSuperseded();
    return answers;
  }

  private RDD<T> rdd() {
    return Rdds.map(base, this.<Iterator<T>>inRanges((first, blocks) -> blocks));
  }

  private <R> Rdds.PartitionFunction<S, R> inRanges(RangeFunction<T, R> function) {
    Split runs = layout;
    Mapper<S, T> mapper = pending;
    return (part, blocks) ->
        function.apply(runs.start(part), numbered(runs.start(part), blocks, mapper));
  }

  private static <A, B> Iterator<B> numbered(int first, Iterator<A> blocks, Mapper<A, B> mapper) {
    AtomicInteger index = new AtomicInteger(first);
    return Rdds.generate(
        blocks::hasNext, () -> mapper.apply(index.getAndIncrement(), blocks.next()));
  }
}
