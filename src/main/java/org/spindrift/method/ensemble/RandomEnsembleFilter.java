package org.spindrift.method.ensemble;

import org.spindrift.blocks.Split;
import org.spindrift.blocks.Workspace;
import org.spindrift.math.random.Draws;
import org.spindrift.math.statistics.EmpiricalLaw;
import org.spindrift.math.statistics.Law;
import org.spindrift.settings.Key;

/**
 * A filter whose members are independent draws, of which there may be millions. Many members of a
 * short state are kept in blocks of members, and otherwise in tiles; the draws are the same in
 * both.
 */
abstract class RandomEnsembleFilter extends EnsembleKalmanFilter {
  static final Key MEMBERS = Key.of("members", "100", EnsembleOptions.MEMBERS.meaning());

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
        : new Propagation(
            options.tiles(dimension), Split.ofMembers(members, dimension), isLong, options.lag());
  }

  @Override
  public final Belief start(Law prior, Workspace workspace, Draws draws) {
    if (!(prior instanceof EmpiricalLaw stored)) {
      return startAtRandom(prior, workspace, draws);
    }
    Ensemble.Tiles tiles = load(stored.source(), options.members(), workspace);
    return belief(isTiled ? tiles : tiles.memberBlocks(0));
  }
}
