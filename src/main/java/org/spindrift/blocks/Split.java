package org.spindrift.blocks;

import java.io.Serializable;

/** Items divided into consecutive parts, whose sizes differ by at most one. */
public record Split(int total, int count) implements Serializable {

  /** The fewest parts of at most {@code size} items. */
  public static Split bySize(int total, int size) {
    return new Split(total, (total - 1) / size + 1);
  }

  /**
   * The blocks of an ensemble. They depend on the problem alone, never on cores or partitions, and
   * they decide users' results: changing the rule changes every random stream.
   */
  public static Split ofMembers(int members, int dimension) {
    int longEnoughToVectorise = Math.max(1, Math.min(128, (1 << 17) / dimension));
    int smallEnoughToCache = Math.max(longEnoughToVectorise, (1 << 14) / dimension);
    int forManyCores = (members - 1) / 256 + 1;
    return bySize(
        members, Math.min(smallEnoughToCache, Math.max(longEnoughToVectorise, forManyCores)));
  }

  public int start(int part) {
    return (int) (((long) part * total + count - 1) / count);
  }

  public int size(int part) {
    return start(part + 1) - start(part);
  }

  /** The part that holds an item. */
  public int partOf(int index) {
    return (int) ((long) index * count / total);
  }
}
