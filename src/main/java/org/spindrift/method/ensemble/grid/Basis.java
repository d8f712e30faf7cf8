package org.spindrift.method.ensemble.grid;

import java.io.Serializable;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.Split;
import org.spindrift.blocks.Workspace;
import org.spindrift.math.random.Draws;
import org.spindrift.math.statistics.Law;
import org.spindrift.math.statistics.Moments;
import org.spindrift.method.Scores;
import org.spindrift.method.Verifier;
import org.spindrift.model.Transition;

/** What the rows of a tile stand for: members of an ensemble, or a state and its error modes. */
public sealed interface Basis extends Serializable permits Sample, Modes {
  int rows();

  /** Whether each row is a possible state, which the members table can show. */
  boolean hasMembers();

  /** The tiles before any observation. */
  Blocks<double[][]> start(Law prior, Split tiles, Workspace workspace, Draws draws);

  /** What turns the anomalies' sums of squares into variances. */
  double divisor();

  /** The movement that the rows are given. */
  Transition movement(Transition transition);

  /**
   * The centre and the anomalies of some rows.
   *
   * @param meetsValues whether they are a forecast that is about to be analysed
   */
  Layer layer(double[][] rows, boolean meetsValues);

  Scores judge(Verifier verifier, Moments analysis, double[][] rows);

  /** How many whole states it takes to make the first rows, beyond those rows. */
  int snapshots();
}
