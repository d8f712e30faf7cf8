package org.spindrift.method.ensemble.grid;

import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.Split;
import org.spindrift.blocks.Workspace;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.math.random.Draws;
import org.spindrift.math.random.RandomRotation;
import org.spindrift.math.statistics.Law;
import org.spindrift.math.statistics.Moments;
import org.spindrift.math.statistics.Normal;
import org.spindrift.method.Scores;
import org.spindrift.method.Verifier;
import org.spindrift.model.Transition;

/** An ensemble of equally likely members. */
public record Sample(int rows) implements Basis {
  /**
   * Members that outnumber the components start with exactly the prior's mean and covariance (Pham
   * 2001), so on a linear model without noise the ETKF is the Kalman filter.
   */
  @Override
  public Blocks<double[][]> start(Law prior, Split tiles, Workspace workspace, Draws draws) {
    int dimension = tiles.total();
    if (rows <= dimension || !(prior instanceof Normal)) {
      return Propagation.draw(
          rows, tiles, workspace, member -> prior.draw(draws.stream(Draws.Purpose.PRIOR, member)));
    }
    double[][] directions =
        RandomRotation.centredRows(dimension, rows, draws.stream(Draws.Purpose.PRIOR, 0));
    LinearMap root = prior.variance().root().scaled(Math.sqrt(divisor()));
    return Propagation.draw(
        rows,
        tiles,
        workspace,
        member -> Vectors.plus(prior.mean(), 1, root.apply(Rows.column(directions, member))));
  }

  @Override
  public boolean hasMembers() {
    return true;
  }

  @Override
  public double divisor() {
    return rows - 1;
  }

  @Override
  public Transition movement(Transition transition) {
    return transition;
  }

  @Override
  public Layer layer(double[][] members, boolean meetsValues) {
    return Layer.aboutMean(members);
  }

  @Override
  public Scores judge(Verifier verifier, Moments analysis, double[][] members) {
    return verifier.judgeTile(analysis, members);
  }

  @Override
  public int snapshots() {
    return 0;
  }
}
