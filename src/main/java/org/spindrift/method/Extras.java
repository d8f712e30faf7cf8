package org.spindrift.method;

import java.io.Serializable;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.spindrift.blocks.Blocks;
import org.spindrift.math.statistics.Moments;

/**
 * What only some methods show of a cycle.
 *
 * @param smoothed final estimates of consecutive cycles, from the first that had none
 * @param members made only if somebody asks
 * @param parameters of the model's parameters that ride in the state, after the analysis
 */
public record Extras(
    List<Moments> smoothed,
    @Nullable Supplier<Snapshot.Pair> members,
    @Nullable Genealogy genealogy,
    @Nullable Descent descent,
    Moments parameters) {
  public static final Extras NONE = new Extras(List.of(), null, null, null, Moments.NONE);

  /**
   * Where particles come from.
   *
   * @param ancestors how many of the prior's particles still have a descendant
   * @param parents for blocks of particles, in order
   */
  public record Genealogy(int ancestors, Blocks<Parents> parents) {}

  /** The number, in the cycle before, of the parent of each particle from {@code first} on. */
  public record Parents(int first, double[] numbers) implements Serializable {}

  /** How a minimisation ended. */
  public record Descent(int iterations, boolean converged) {}

  public static Extras of(List<Moments> smoothed, @Nullable Supplier<Snapshot.Pair> members) {
    return new Extras(smoothed, members, null, null, Moments.NONE);
  }
}
