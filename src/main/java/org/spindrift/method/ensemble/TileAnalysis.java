package org.spindrift.method.ensemble;

import java.io.Serializable;
import java.util.Arrays;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.Split;
import org.spindrift.math.statistics.Moments;
import org.spindrift.method.ensemble.local.LocalUpdate;
import org.spindrift.model.Bounds;

/**
 * One tile after its analysis.
 *
 * @param rows the members, and then as many rows for each past state of a smoother
 */
record TileAnalysis(double[][] rows, Moments forecast, Moments analysis, InnovationSums sums)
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
      Anomalies analysis =
          filter
              .options()
              .inflation()
              .apply(input.state().after(update), forecast.variance(), factors, rotation);
      double[][] members = analysis.members();
      Moments moments = analysis.moments();
      for (int i = 0; i < factors.length && rotation.length == 0; i++) {
        if (!update.reached()[i]) {
          moments.variance()[i] = forecast.variance()[i];
          for (int member = 0; member < members.length; member++) {
            members[member][i] = input.members()[member][i];
          }
        }
      }
      Bounds own = bounds.slice(tiles.start(tile), tiles.start(tile + 1));
      if (!own.isEmpty()) {
        Arrays.stream(members).forEach(own::clip);
        moments = filter.anomalies(members, false).moments();
      }
      return new TileAnalysis(withPast(members, tile, input, own), forecast, moments, input.sums());
    }

    /** Past states get the same weights as the members, but are not inflated again. */
    private double[][] withPast(double[][] members, int tile, TileForecast input, Bounds own) {
      double[][] rows = Arrays.copyOf(members, members.length + input.past().length);
      for (int from = 0; from < input.past().length; from += members.length) {
        Anomalies before =
            Anomalies.aboutMean(Arrays.copyOfRange(input.past(), from, from + members.length));
        double[][] after =
            before.after(rule.apply(tile, input, before.rows())).rotated(rotation).members();
        Arrays.stream(after).forEach(own::clip);
        System.arraycopy(after, 0, rows, members.length + from, members.length);
      }
      return rows;
    }
  }
}
