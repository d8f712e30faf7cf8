package org.spindrift.method;

import java.util.List;
import java.util.function.Supplier;

/**
 * The outcome of conditioning a belief on a batch of observations.
 *
 * @param diagnostics read once, after the estimate has been scored, so that both can come from one
 *     pass over the blocks
 * @param smoothed the final beliefs about consecutive cycles, from the first that had none. They
 *     serve only for {@link Filter#estimate} and {@link Filter#predict}.
 * @param isDeferred whether the method waits for the end of a window, and has no estimate yet
 */
public record Analysis<B>(
    B belief, Supplier<Diagnostics> diagnostics, List<B> smoothed, boolean isDeferred) {

  public Analysis(B belief, Supplier<Diagnostics> diagnostics, List<B> smoothed) {
    this(belief, diagnostics, smoothed, false);
  }

  public Analysis(B belief, Diagnostics diagnostics) {
    this(belief, () -> diagnostics, List.of());
  }
}
