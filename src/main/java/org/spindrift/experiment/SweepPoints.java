package org.spindrift.experiment;

import static org.spindrift.settings.CanonicalText.isWithin;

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
 * Finds the points of a sweep that are the same for a method, which then runs only at the first.
 *
 * @param settings those of each point, as {@link CanonicalText}
 */
record SweepPoints(Sweep sweep, List<SortedMap<String, String>> settings) {
  /** The first point that differs from this one on these axes alone. */
  int first(int index, Set<Integer> axes) {
    return index
        - axes.stream().mapToInt(axis -> sweep.stride(axis) * sweep.valueIndex(index, axis)).sum();
  }

  /** The axes that sweep another method's key, unless a substitution passes it to this method. */
  Set<Integer> unusedAxes(int index, String method) {
    Map<String, String> own = relevantSettings(index, method);
    Set<Integer> unused = new HashSet<>();
    for (int axis = 0; axis < sweep.axes().size(); axis++) {
      List<String> path = ConfigUtil.splitPath(sweep.axes().get(axis).key());
      int stride = sweep.stride(axis);
      int first = first(index, Set.of(axis));
      if (path.size() > 1
          && path.get(0).equals("methods")
          && !path.get(1).equals(method)
          && IntStream.range(0, sweep.axes().get(axis).values().size())
              .allMatch(value -> relevantSettings(first + value * stride, method).equals(own))) {
        unused.add(axis);
      }
    }
    return unused;
  }

  /** A point's settings, without those of any method but the one named. */
  Map<String, String> relevantSettings(int index, @Nullable String method) {
    Map<String, String> relevant = new HashMap<>(settings.get(index));
    relevant
        .keySet()
        .removeIf(
            key ->
                isWithin(key, "methods")
                    && (method == null || !isWithin(key, "methods." + method)));
    return relevant;
  }
}
