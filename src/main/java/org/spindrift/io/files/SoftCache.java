package org.spindrift.io.files;

import java.lang.ref.ReferenceQueue;
import java.lang.ref.SoftReference;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** Keeps results for as long as this JVM has memory to spare. Threads may share it. */
public final class SoftCache<K, V> {
  private final Map<K, SoftReference<V>> entries = new ConcurrentHashMap<>();
  private final ReferenceQueue<V> cleared = new ReferenceQueue<>();

  /** Two threads that miss at once both compute the value. */
  public V get(K key, Supplier<V> maker) {
    SoftReference<V> known = entries.get(key);
    V value = known == null ? null : known.get();
    return value == null ? put(key, maker.get()) : value;
  }

  public V put(K key, V value) {
    if (cleared.poll() != null) {
      entries.values().removeIf(each -> each.refersTo(null));
    }
    entries.put(key, new SoftReference<>(value, cleared));
    return value;
  }
}
