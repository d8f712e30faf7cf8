package org.spindrift.experiment;

import com.typesafe.config.ConfigUtil;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.spindrift.settings.CanonicalText;

/**
 * Tells which points of a sweep are alike to a method, so that it runs in only the first of them.
 *
 * @param canons each point's settings
 */
record SweepPoints(Sweep sweep, List<SortedMap<String, String>> canons) {
  /** The first point that differs from this one on these axes alone. */
  int first(int index, Set<Integer> axes) {
    return index
        - axes.stream().mapToInt(axis -> sweep.stride(axis) * sweep.place(index, axis)).sum();
  }

  /** The axes that sweep another method's key, and reach this one through no substitution. */
  Set<Integer> unusedAxes(int index, String method) {
    Map<String, String> own = seenBy(index, method);
    Set<Integer> unused = new HashSet<>();
    for (int axis = 0; axis < sweep.axes().size(); axis++) {
      List<String> path = ConfigUtil.splitPath(sweep.axes().get(axis).key());
      int stride = sweep.stride(axis);
      int first = first(index, Set.of(axis));
      if (path.size() > 1
          && path.get(0).equals("methods")
          && !path.get(1).equals(method)
          && IntStream.range(0, sweep.axes().get(axis).values().size())
              .allMatch(place -> seenBy(first + place * stride, method).equals(own))) {
        unused.add(axis);
      }
    }
    return unused;
  }

  /** A point's settings without the methods, but for the one named. */
  Map<String, String> seenBy(int index, @Nullable String method) {
    Map<String, String> seen = new HashMap<>(canons.get(index));
    seen.keySet()
        .removeIf(
            key ->
                CanonicalText.isWithin(key, "methods")
                    && (method == null || !CanonicalText.isWithin(key, "methods." + method)));
    return seen;
  }
}
