package org.spindrift.blocks;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Lazy blocks in memory. A chain of maps runs on one block at a time, while it is in the cache. */
record MemoryBlocks<T>(MemoryWorkspace workspace, int count, IntFunction<T> source)
    implements Blocks<T> {

  @Override
  public boolean isLocal() {
    return true;
  }

  @Override
  public <U> Blocks<U> map(Mapper<T, U> mapper) {
    return new MemoryBlocks<>(workspace, count, i -> mapper.apply(i, source.apply(i)));
  }

  @Override
  public <S, U> Blocks<U> zip(Blocks<S> others, Zipper<T, S, U> zipper) {
    IntFunction<S> other = ((MemoryBlocks<S>) others).source;
    return map((i, block) -> zipper.apply(i, block, other.apply(i)));
  }

  @Override
  public <R> R reduce(Mapper<T, R> summary, Merger<R> merger) {
    if (count == 1) {
      return summary.apply(0, source.apply(0));
    }
    List<ReductionTree<R>> runs =
        mapRanges((first, blocks) -> ReductionTree.of(first, blocks, summary, merger));
    return ReductionTree.join(runs, merger).finish(merger);
  }

  private record Message<M>(int to, M content) {}

  @Override
  public <M, U> Blocks<U> exchange(Exchange<T, M, U> exchange) {
    List<List<M>> inboxes = new ArrayList<>(exchange.count());
    for (int to = 0; to < exchange.count(); to++) {
      inboxes.add(new ArrayList<>(2));
    }
    for (List<Message<M>> run : workspace.inRanges(count, (from, to) -> send(exchange, from, to))) {
      run.forEach(message -> inboxes.get(message.to).add(message.content));
    }
    return new MemoryBlocks<>(
        workspace, exchange.count(), to -> exchange.receive(to, inboxes.get(to)));
  }

  private <M> List<Message<M>> send(Exchange<T, M, ?> exchange, int first, int end) {
    List<Message<M>> messages = new ArrayList<>();
    for (int from = first; from < end; from++) {
      int[] destinations = exchange.destinations(from);
      if (destinations.length > 0) {
        IntFunction<M> packer = exchange.open(from, source.apply(from));
        for (int to : destinations) {
          M content = packer.apply(to);
          if (content != null) {
            messages.add(new Message<>(to, content));
          }
        }
      }
    }
    return messages;
  }

  @Override
  public Blocks<T> cache() {
    return new MemoryBlocks<>(workspace, count, new Cache<>(count, source));
  }

  @Override
  public <R> List<R> mapRanges(RangeFunction<T, R> function) {
    return workspace.inRanges(
        count,
        (from, to) -> function.apply(from, IntStream.range(from, to).mapToObj(source).iterator()));
  }

  /** Once it has every block it drops the source, so that past cycles can be collected. */
  private static final class Cache<T> implements IntFunction<T> {
    private final AtomicReferenceArray<T> blocks;
    private final AtomicInteger missing;
    private volatile @Nullable IntFunction<T> source;

    Cache(int count, IntFunction<T> source) {
      this.blocks = new AtomicReferenceArray<>(count);
      this.missing = new AtomicInteger(count);
      this.source = source;
    }

    @Override
    public T apply(int index) {
      IntFunction<T> pending = source;
      if (pending != null
          && blocks.get(index) == null
          && blocks.compareAndSet(index, null, pending.apply(index))
          && missing.decrementAndGet() == 0) {
        source = null;
      }
      return blocks.get(index);
    }
  }
}
