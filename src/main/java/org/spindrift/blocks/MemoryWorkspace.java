package org.spindrift.blocks;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/** Blocks in this JVM, worked on by up to {@code threads} threads. */
public record MemoryWorkspace(int threads) implements Workspace {
  public static final MemoryWorkspace SERIAL = new MemoryWorkspace(1);

  @Override
  public <T> Blocks<T> create(int count, Source<T> source) {
    return new MemoryBlocks<>(this, count, source::make);
  }

  @Override
  public <T> Blocks<T> load(int count, RangeSource<T> source) {
    Split runs = new Split(count, Math.max(1, Math.min(count, threads)));
    List<T> all = new ArrayList<>(count);
    inRanges(runs.count(), (from, to) -> source.make(runs.start(from), runs.start(to)))
        .forEach(all::addAll);
    return new MemoryBlocks<>(this, count, all::get);
  }

  /** The results of {@code work} on consecutive ranges of indices, in order. */
  <R> List<R> inRanges(int count, BiFunction<Integer, Integer, R> work) {
    if (threads == 1 || count == 1) {
      return List.of(work.apply(0, count));
    }
    // A thread that finishes first idles for half a range on average, so ranges are kept short.
    Split runs = new Split(count, Math.min(count, 32 * threads));
    AtomicReferenceArray<R> answers = new AtomicReferenceArray<>(runs.count());
    AtomicInteger next = new AtomicInteger();
    IntStream.range(0, Math.min(threads, count))
        .parallel()
        .forEach(
            thread -> {
              for (int run = next.getAndIncrement();
                  run < runs.count();
                  run = next.getAndIncrement()) {
                try {
                  answers.set(run, work.apply(runs.start(run), runs.start(run + 1)));
                } catch (RuntimeException e) {
                  // The other threads would go on through all that is left.
                  next.set(runs.count());
                  throw e;
                }
              }
            });
    return IntStream.range(0, runs.count()).mapToObj(answers::get).toList();
  }
}
