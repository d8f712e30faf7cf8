package org.spindrift.io.files;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/**
 * Keeps what was read from an experiment's input files, which every point of a sweep and every step
 * of a parameter search would otherwise read again. An entry lasts while the experiment file's
 * location is in use.
 */
public final class ReadCache {
  private static final Map<Location, Map<Object, Object>> CACHES =
      Collections.synchronizedMap(new WeakHashMap<>());

  private ReadCache() {}

  /** {@code key} must hold all that the result depends on, besides its type and the file. */
  public static <T> T once(Location experimentFile, Class<T> type, Object key, Supplier<T> reader) {
    Map<Object, Object> cache =
        CACHES.computeIfAbsent(experimentFile, any -> new ConcurrentHashMap<>());
    List<Object> typedKey = List.of(type, key);
    // Not computeIfAbsent, since one reader may call another.
    if (!cache.containsKey(typedKey)) {
      cache.putIfAbsent(typedKey, reader.get());
    }
    return type.cast(requireNonNull(cache.get(typedKey)));
  }
}
