package org.spindrift.observation.placed;

import java.util.Arrays;

/** Numbers distinct keys from 0, in the order in which they first come, without boxing them. */
public final class LongIndex {
  private long[] keys = new long[8];

  /** Open addressing: each slot holds a key's number plus 1, or 0. */
  private int[] slots = new int[16];

  private int size;

  public int size() {
    return size;
  }

  /** The key's number, which is the former {@link #size} if the key is new. */
  public int add(long key) {
    int slot = find(key);
    if (slots[slot] > 0) {
      return slots[slot] - 1;
    }
    keys[size++] = key;
    slots[slot] = size;
    if (size == keys.length) {
      keys = Arrays.copyOf(keys, 2 * size);
      slots = new int[4 * size];
      for (int i = 0; i < size; i++) {
        slots[find(keys[i])] = i + 1;
      }
    }
    return size - 1;
  }

  /** Fibonacci hashing (Knuth, vol. 3, 6.4). */
  private int find(long key) {
    int mask = slots.length - 1;
    int slot = (int) ((key * 0x9e3779b97f4a7c15L) >>> Long.numberOfLeadingZeros(mask));
    while (slots[slot] > 0 && keys[slots[slot] - 1] != key) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }
}
