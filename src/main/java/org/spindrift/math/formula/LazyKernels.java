package org.spindrift.math.formula;

import java.io.Serializable;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.spindrift.math.formula.Equations.Task;

/** Compiles its kernels on first use in each JVM, since generated classes cannot be serialised. */
abstract class LazyKernels<K> implements Serializable {
  private transient volatile @Nullable Map<Task, K> compiled;

  abstract K compile(Task task);

  /** Threads may race here harmlessly: {@link CompiledFormula#of} gives each the same kernels. */
  public final K kernel(Task task) {
    Map<Task, K> known = compiled;
    K kernel = known == null ? null : known.get(task);
    if (kernel == null) {
      kernel = compile(task);
      Map<Task, K> more = known == null ? new EnumMap<>(Task.class) : new EnumMap<>(known);
      more.put(task, kernel);
      compiled = more;
    }
    return kernel;
  }
}
