package org.spindrift.math.kernel;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;

/**
 * Decides when {@link VectorBlocks} takes over from the plain kernels. Vector code is a hundred
 * times slower until C2 has compiled it, so a background thread runs it until it is quick. Both
 * give the same bits, so no result depends on the timing.
 */
final class VectorWarmUp {
  /** Enough calls for the JIT to queue both kernels, under submit/java-tuning. */
  private static final int BUSY_ROUNDS = 64;

  /** Compiled, a call of each takes a fifth of this, and otherwise ten times as long. */
  private static final long COMPILED_NANOS = 500;

  private static final int DEPTH = 4;
  private static final int CALLS_PER_ROUND = 8;
  private static final int MOST_ROUNDS = 2000;
  private static final long PAUSE_NANOS = 5_000_000;
  private static final AtomicBoolean IS_STARTED = new AtomicBoolean();
  private static volatile boolean isReady;

  private VectorWarmUp() {}

  static boolean isReady() {
    return isReady;
  }

  static void start() {
    if (!IS_STARTED.getAndSet(true)) {
      Thread thread = new Thread(VectorWarmUp::run, "vector-warm-up");
      thread.setDaemon(true);
      thread.start();
    }
  }

  private static void run() {
    try {
      isReady = Fma.IS_NATIVE && VectorBlocks.IS_NATIVE && becomesQuick();
    } catch (LinkageError unavailable) {
      isReady = false;
    }
  }

  private static boolean becomesQuick() {
    int size = BlockProduct.COLUMNS;
    double[][] rows = Rows.zeros(size, size);
    int[] chosen = new int[size];
    BlockProduct product = new BlockProduct(rows, 1, rows, 1, rows, rows, DEPTH);
    for (int round = 0; round < MOST_ROUNDS; round++) {
      long start = System.nanoTime();
      for (int call = 0; call < CALLS_PER_ROUND; call++) {
        VectorBlocks.fillBlock(product, 0, 0);
        VectorBlocks.gather(rows, DEPTH, rows, chosen, rows[0], 0, 0);
      }
      if (System.nanoTime() - start < CALLS_PER_ROUND * COMPILED_NANOS) {
        return true;
      }
      LockSupport.parkNanos(round < BUSY_ROUNDS ? 0 : PAUSE_NANOS);
    }
    return false;
  }
}
