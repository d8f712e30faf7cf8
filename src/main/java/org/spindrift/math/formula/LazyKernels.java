package org.spindrift.math.formula;

import java.io.Serializable;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Compiles its kernels on first use in each JVM, since generated classes cannot be serialised. */
abstract class LazyKernels<K> implements Serializable {
  private transient volatile @Nullable Map<Equations.Task, K> compiled;

  abstract K compile(Equations.Task task);

  /** Threads may race here harmlessly: {@link FormulaCompiler} gives each the same kernels. */
  final K kernel(Equations.Task task) {
    Map<Equations.Task, K> known = compiled;
    K kernel = known == null ? null : known.get(task);
    if (kernel == null) {
      kernel = compile(task);
      Map<Equations.Task, K> more =
          known == null ? new EnumMap<>(Equations.Task.class) : new EnumMap<>(known);
      more.put(task, kernel);
      compiled = more;
    }
    return kernel;
  }
}
