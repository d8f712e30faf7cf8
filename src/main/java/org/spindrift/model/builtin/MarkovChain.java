package org.spindrift.model.builtin;

import java.util.Arrays;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.random.RandomStream;
import org.spindrift.model.JumpDynamics;

/**
 * A finite Markov chain. A state is the indicator of one regime, so its mean is each regime's
 * probability. The jump is random, and nothing else moves.
 *
 * @param chances row i holds the probabilities of going from regime i to each regime
 */
public record MarkovChain(double[][] chances) implements JumpDynamics {
  @Override
  public int dimension() {
    return chances.length;
  }

  @Override
  public double operations() {
    return 20.0 * dimension();
  }

  @Override
  public void addNoise(Layout layout, double[][] rows, double time, RandomStream random) {
    if (layout == Layout.STATE) {
      jump(rows[0], random);
      return;
    }
    for (int j = 0; j < rows[0].length; j++) {
      double[] state = Rows.column(rows, j);
      jump(state, random);
      for (int i = 0; i < state.length; i++) {
        rows[i][j] = state[i];
      }
    }
  }

  private void jump(double[] state, RandomStream random) {
    int regime = 0;
    for (int i = 1; i < state.length; i++) {
      regime = state[i] > state[regime] ? i : regime;
    }
    Arrays.fill(state, 0);
    state[random.pick(chances[regime])] = 1;
  }
}
