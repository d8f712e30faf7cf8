package org.spindrift.blocks;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Cached blocks with a summary of them that is computed when it is first needed. A reduction of a
 * {@link #view} computes the summary in the same pass, so two callers that know nothing of each
 * other share one Spark job.
 */
public final class SummarisedBlocks<T, S> {
  private final Blocks<T> blocks;
  private final Blocks.Mapper<T, S> summariser;
  private final Blocks.Merger<S> merger;
  private @Nullable S summary;

  private record Pair<A, B>(A first, B second) implements Serializable {}

  public SummarisedBlocks(
      Blocks<T> cached, Blocks.Mapper<T, S> summariser, Blocks.Merger<S> merger) {
    blocks = cached;
    this.summariser = summariser;
    this.merger = merger;
  }

  public Blocks<T> blocks() {
    return blocks;
  }

  public S summary() {
    if (summary == null) {
      summary = blocks.reduce(summariser, merger);
    }
    return summary;
  }

  /** The same as {@code blocks().map(mapper)}, but for sharing its first reduction. */
  public <U> Blocks<U> view(Blocks.Mapper<T, U> mapper) {
    // A second pass over a lone block in memory costs nothing.
    return summary != null || (blocks.isLocal() && blocks.count() == 1)
        ? blocks.map(mapper)
        : new View<>(this, blocks.map((i, block) -> new Pair<>(block, mapper.apply(i, block))));
  }

  /** Each block of the view stays beside the block that it was made from. */
  private record View<T, S, U>(SummarisedBlocks<T, S> owner, Blocks<Pair<T, U>> pairs)
      implements Blocks<U> {
    private Blocks<U> plain() {
      return pairs.map((i, pair) -> pair.second);
    }

    @Override
    public <R> R reduce(Mapper<U, R> summary, Merger<R> merger) {
      if (owner.summary != null) {
        return plain().reduce(summary, merger);
      }
      Mapper<T, S> summariser = owner.summariser;
      Merger<S> ownMerger = owner.merger;
      Pair<S, R> both =
          pairs.reduce(
              (i, pair) ->
                  new Pair<>(summariser.apply(i, pair.first), summary.apply(i, pair.second)),
              (a, b) ->
                  new Pair<>(ownMerger.merge(a.first, b.first), merger.merge(a.second, b.second)));
      owner.summary = both.first;
      return both.second;
    }

    @Override
    public <V> Blocks<V> map(Mapper<U, V> mapper) {
      return new View<>(
          owner, pairs.map((i, pair) -> new Pair<>(pair.first, mapper.apply(i, pair.second))));
    }

    @Override
    public <O, V> Blocks<V> zip(Blocks<O> others, Zipper<U, O, V> zipper) {
      return new View<>(
          owner,
          pairs.zip(
              others,
              (i, pair, other) -> new Pair<>(pair.first, zipper.apply(i, pair.second, other))));
    }

    @Override
    public int count() {
      return pairs.count();
    }

    @Override
    public boolean isLocal() {
      return pairs.isLocal();
    }

    @Override
    public <M, V> Blocks<V> exchange(Exchange<U, M, V> exchange) {
      return plain().exchange(exchange);
    }

    @Override
    public Blocks<U> cache() {
      return plain().cache();
    }

    @Override
    public <R> List<R> mapRanges(RangeFunction<U, R> function) {
      return plain().mapRanges(function);
    }
  }
}
