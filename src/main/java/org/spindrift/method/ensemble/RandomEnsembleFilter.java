package org.spindrift.method.ensemble;

import org.spindrift.blocks.Split;
import org.spindrift.blocks.Workspace;
import org.spindrift.math.random.Draws;
import org.spindrift.math.statistics.Law;
import org.spindrift.settings.Key;

/**
 * A filter whose members are independent draws, of which there may be millions. Many members of a
 * short state are kept in blocks of members, and otherwise in tiles; the draws are the same in
 * both.
 */
abstract class RandomEnsembleFilter extends EnsembleKalmanFilter {
  static final Key MEMBERS = Key.of("members", "100", "ensemble size");

  private final boolean isTiled;

  RandomEnsembleFilter(EnsembleOptions options, boolean isTiled) {
    super(options);
    this.isTiled = isTiled;
  }

  @Override
  public final boolean isTiled() {
    return isTiled;
  }

  @Override
  final Propagation propagation(int dimension) {
    int members = options.members();
    boolean isLong = Propagation.isLong(members, dimension);
    return isLong && isTiled
        ? super.propagation(dimension)
        : new Propagation(dimension, Split.ofMembers(members, dimension), isLong, options.lag());
  }

  @Override
  public final Belief start(Law prior, Workspace workspace, Draws draws) {
    return startAtRandom(prior, workspace, draws);
  }
}
