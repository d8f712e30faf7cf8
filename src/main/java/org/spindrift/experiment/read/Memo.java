package org.spindrift.experiment.read;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.spindrift.io.files.Location;

/** What the points of a sweep share. It is kept for as long as their file's location is in use. */
final class Memo {
  private static final Map<Location, Map<Object, Object>> KNOWN =
      Collections.synchronizedMap(new WeakHashMap<>());

  private Memo() {}

  /** {@code deciding} holds all that the answer depends on, besides its type and the file. */
  static <T> T once(Location file, Class<T> type, Object deciding, Supplier<T> reading) {
    Map<Object, Object> known = KNOWN.computeIfAbsent(file, any -> new ConcurrentHashMap<>());
    List<Object> key = List.of(type, deciding);
    // Not computeIfAbsent, since one answer may ask for another.
    if (!known.containsKey(key)) {
      known.putIfAbsent(key, reading.get());
    }
    return type.cast(requireNonNull(known.get(key)));
  }
}
