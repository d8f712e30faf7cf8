package org.spindrift.spark;

import static java.util.Objects.requireNonNullElse;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.commons.collections4.iterators.LazyIteratorChain;
import org.apache.commons.collections4.iterators.TransformIterator;
import org.jspecify.annotations.Nullable;
import org.spindrift.blocks.Exchange;
import org.spindrift.blocks.Split;
import scala.Tuple2;

/**
 * An {@link Exchange} between partitions. If it is mostly local, only messages for other partitions
 * are shuffled, and the receiving task builds the rest from its cached blocks.
 */
record Shuffle<T, M, U>(Exchange<T, M, U> exchange, Split senders, Split receivers)
    implements Serializable {
  record Message<M>(int from, int to, M content) implements Serializable {}

  boolean keepsLocalMessages() {
    return exchange.isMostlyLocal() && senders.equals(receivers);
  }

  private boolean isShuffled(int from, int to) {
    return !keepsLocalMessages() || senders.partOf(from) != receivers.partOf(to);
  }

  boolean crossesPartitions() {
    IntPredicate sendsAway =
        from -> Arrays.stream(exchange.destinations(from)).anyMatch(to -> isShuffled(from, to));
    return !keepsLocalMessages() || IntStream.range(0, senders.total()).anyMatch(sendsAway);
  }

  /** Builds each message only when the shuffle writer asks for it, to bound the memory. */
  Iterator<Tuple2<Integer, Message<M>>> send(int partition, Iterator<T> blocks) {
    Iterator<Message<M>> messages = outbox(partition, blocks, true);
    return new TransformIterator<>(messages, each -> new Tuple2<>(receivers.partOf(each.to), each));
  }

  Iterator<U> receive(
      int partition, Iterator<T> own, Iterator<Tuple2<Integer, Message<M>>> arrivals) {
    Map<Integer, Map<Integer, M>> inboxes = new HashMap<>();
    Consumer<Message<M>> deliver =
        message ->
            inboxes
                .computeIfAbsent(message.to, to -> new TreeMap<>())
                .put(message.from, message.content);
    arrivals.forEachRemaining(arrival -> deliver.accept(arrival._2()));
    outbox(partition, own, false).forEachRemaining(deliver);
    IntFunction<Map<Integer, M>> take = to -> requireNonNullElse(inboxes.remove(to), Map.of());
    return IntStream.range(receivers.start(partition), receivers.start(partition + 1))
        .mapToObj(to -> exchange.receive(to, List.copyOf(take.apply(to).values())))
        .iterator();
  }

  /** The messages of a partition's blocks: either those that are shuffled, or the local ones. */
  private Iterator<Message<M>> outbox(int partition, Iterator<T> blocks, boolean shuffled) {
    Iterator<Iterator<Message<M>>> byBlock =
        Rdds.numbered(
            senders.start(partition), blocks, (from, block) -> open(from, block, shuffled));
    // A stream's flatMap would build all the messages of a block at once.
    return new LazyIteratorChain<>() {
      @Override
      protected @Nullable Iterator<Message<M>> nextIterator(int count) {
        return byBlock.hasNext() ? byBlock.next() : null;
      }
    };
  }

  private Iterator<Message<M>> open(int from, T block, boolean shuffled) {
    int[] wanted =
        Arrays.stream(exchange.destinations(from))
            .filter(to -> isShuffled(from, to) == shuffled)
            .toArray();
    if (wanted.length == 0) {
      return Collections.emptyIterator();
    }
    IntFunction<M> packer = exchange.open(from, block);
    return Arrays.stream(wanted)
        .mapToObj(to -> new Message<>(from, to, packer.apply(to)))
        .filter(message -> message.content != null)
        .iterator();
  }
}
