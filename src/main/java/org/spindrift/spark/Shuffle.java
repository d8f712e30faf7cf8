package org.spindrift.spark;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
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
    return !keepsLocalMessages()
        || IntStream.range(0, senders.total())
            .anyMatch(
                from ->
                    Arrays.stream(exchange.destinations(from))
                        .anyMatch(to -> isShuffled(from, to)));
  }

  /** Builds each message only when the shuffle writer asks for it, to bound the memory. */
  Iterator<Tuple2<Integer, Message<M>>> send(int partition, Iterator<T> blocks) {
    Iterator<Message<M>> messages = new Outbox(partition, blocks, true);
    return Rdds.generate(
        messages::hasNext,
        () -> {
          Message<M> message = messages.next();
          return new Tuple2<>(receivers.partOf(message.to), message);
        });
  }

  Iterator<U> receive(
      int partition, Iterator<Tuple2<Integer, Message<M>>> arrivals, Iterator<T> own) {
    Map<Integer, Map<Integer, M>> inboxes = new HashMap<>();
    Consumer<Message<M>> deliver =
        message ->
            inboxes
                .computeIfAbsent(message.to, to -> new TreeMap<>())
                .put(message.from, message.content);
    arrivals.forEachRemaining(arrival -> deliver.accept(arrival._2()));
    new Outbox(partition, own, false).forEachRemaining(deliver);
    return IntStream.range(receivers.start(partition), receivers.start(partition + 1))
        .mapToObj(
            to -> {
              Map<Integer, M> inbox = inboxes.remove(to);
              return exchange.receive(to, inbox == null ? List.of() : List.copyOf(inbox.values()));
            })
        .iterator();
  }

  /** The messages of a partition's blocks: either those that are shuffled, or the local ones. */
  private final class Outbox implements Iterator<Message<M>> {
    private final Iterator<T> blocks;
    private final boolean wantsShuffled;
    private int nextSender;
    private Iterator<Message<M>> current = Collections.emptyIterator();

    Outbox(int partition, Iterator<T> blocks, boolean wantsShuffled) {
      this.blocks = blocks;
      this.wantsShuffled = wantsShuffled;
      nextSender = senders.start(partition);
    }

    @Override
    public boolean hasNext() {
      while (!current.hasNext() && blocks.hasNext()) {
        int from = nextSender++;
        T block = blocks.next();
        int[] wanted =
            Arrays.stream(exchange.destinations(from))
                .filter(to -> isShuffled(from, to) == wantsShuffled)
                .toArray();
        if (wanted.length > 0) {
          IntFunction<M> packer = exchange.open(from, block);
          current =
              Arrays.stream(wanted)
                  .mapToObj(to -> new Message<>(from, to, packer.apply(to)))
                  .iterator();
        }
      }
      return current.hasNext();
    }

    @Override
    public Message<M> next() {
      if (!hasNext()) {
        throw new NoSuchElementException();
      }
      return current.next();
    }
  }
}
