package org.spindrift.blocks;

import java.io.Serializable;
import java.util.List;
import java.util.function.Consumer;

/** The machines that a study runs on. */
public interface Engine extends AutoCloseable {

  /** Independent work. It may be tried more than once, even twice at the same time. */
  @FunctionalInterface
  interface Task<I, R> extends Serializable {
    R run(I input);
  }

  /**
   * The cores and memory that an engine has.
   *
   * @param cores how many tasks can run at once
   * @param coresPerTask the most cores that one task may use when it is alone
   * @param memoryPerTask the heap, in bytes, of the JVM that a task runs in
   * @param isCluster whether tasks run in other JVMs than this one
   */
  record Capacity(int cores, int coresPerTask, long memoryPerTask, boolean isCluster) {
    public static Capacity local(int cores) {
      return new Capacity(cores, cores, Runtime.getRuntime().maxMemory(), false);
    }
  }

  Capacity capacity();

  /**
   * Runs a task for each input, and gives {@code done} exactly one result of each, on this thread.
   */
  <I, R> void run(List<I> inputs, Task<I, R> task, Consumer<R> done);

  /** A workspace whose blocks are spread over at most this many partitions. */
  Workspace distribute(int partitions);

  @Override
  default void close() {}
}
