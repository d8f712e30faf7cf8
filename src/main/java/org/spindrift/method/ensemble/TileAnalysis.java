package org.spindrift.method.ensemble;

import java.io.Serializable;
import java.util.Arrays;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.Split;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.statistics.Moments;
import org.spindrift.method.ComponentEstimate;
import org.spindrift.method.ComponentMoments;
import org.spindrift.method.ensemble.local.LocalUpdate;
import org.spindrift.model.Bounds;

/**
 * One tile after its analysis.
 *
 * @param rows the members, and then as many rows for each past state of a smoother
 */
record TileAnalysis(
    double[][] rows, ComponentMoments forecast, ComponentEstimate.Part part, InnovationSums sums)
    implements Serializable {

  /**
   * Applies a cycle's weights to a tile, then inflation, then the bounds. A component that no
   * observation reached keeps its bits, unless the members are rotated: leaving it out of that
   * would break its covariances with the rest.
   *
   * @param factor this cycle's inflation
   * @param rotation empty for none
   */
  record Step(
      EnsembleKalmanFilter filter,
      Update.Rule rule,
      Split tiles,
      double factor,
      double[][] rotation,
      Bounds bounds)
      implements Blocks.Mapper<TileForecast, TileAnalysis> {

    @Override
    public TileAnalysis apply(int tile, TileForecast input) {
      LocalUpdate update = rule.apply(tile, input, input.state().rows());
      Moments forecast = input.state().moments();
      double[] factors = new double[update.reached().length];
      Arrays.setAll(factors, i -> update.reached()[i] ? factor : 1);
      Inflation inflation = filter.options.inflation();
      Anomalies analysis =
          inflation.apply(input.state().after(update), forecast.variance(), factors, rotation);
      Moments moments = analysis.moments();
      double[][] members = analysis.intoMembers();
      for (int i = 0; i < factors.length && rotation.length == 0; i++) {
        if (!update.reached()[i]) {
          moments.variance()[i] = forecast.variance()[i];
          for (int member = 0; member < members.length; member++) {
            members[member][i] = input.members()[member][i];
          }
        }
      }
      int first = tiles.start(tile);
      Bounds own = bounds.slice(first, tiles.start(tile + 1));
      if (!own.isEmpty()) {
        filter.clip(members, own);
        moments = filter.anomalies(members, false).moments();
      }
      // Past states get the same weights as the members, but are not inflated again.
      double[][] rows = Rows.stack(members, input.past());
      for (int from = members.length; from < rows.length; from += members.length) {
        Anomalies past = Anomalies.aboutMean(Arrays.copyOfRange(rows, from, from + members.length));
        double[][] revised =
            past.after(rule.apply(tile, input, past.rows())).rotated(rotation).members();
        Arrays.stream(revised).forEach(own::clip);
        System.arraycopy(revised, 0, rows, from, members.length);
      }
      var part = new ComponentEstimate.Part(first, moments, members);
      return new TileAnalysis(
          rows,
          new ComponentMoments(first, forecast, update.signal()),
          part,
          input.observations().sums());
    }
  }
}
