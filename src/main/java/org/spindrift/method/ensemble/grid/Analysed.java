package org.spindrift.method.ensemble.grid;

import java.io.Serializable;
import java.util.Arrays;
import org.spindrift.blocks.Split;
import org.spindrift.math.statistics.Moments;
import org.spindrift.method.Diagnosis;
import org.spindrift.method.Scores;
import org.spindrift.method.ensemble.Inflation;
import org.spindrift.method.ensemble.local.LocalUpdate;
import org.spindrift.model.Bounds;

/**
 * One tile after its analysis.
 *
 * @param rows the members, and then as many rows for each past state of a smoother
 */
record Analysed(double[][] rows, Diagnosis.Estimate estimate, Totals totals)
    implements Serializable {

  /** All that the driver learns of a cycle. */
  record Totals(Scores scores, Posed.Misfit misfit) implements Serializable {
    Totals plus(Totals other) {
      return new Totals(scores.plus(other.scores), misfit.plus(other.misfit));
    }
  }

  /** A cycle's analysis, which serves any anomalies of the tile's components. */
  @FunctionalInterface
  interface Update extends Serializable {
    LocalUpdate of(int tile, Posed posed, double[][] anomalies);
  }

  /**
   * Finishes the tiles of one cycle. A component that no observation reached keeps its bits, unless
   * the members are rotated: leaving it out of that would break its covariances with the rest.
   */
  record Finish(
      Split tiles,
      Basis basis,
      Inflation widening,
      double inflation,
      double[][] rotation,
      Bounds bounds)
      implements Serializable {

    Analysed of(int tile, Posed posed, Update analyser) {
      LocalUpdate update = analyser.of(tile, posed, posed.forecast().anomalies());
      Moments forecast = posed.forecast().moments();
      double[] factors = new double[update.reached().length];
      Arrays.setAll(factors, i -> update.reached()[i] ? inflation : 1);
      Layer analysis =
          widening.apply(posed.forecast().after(update), forecast.variance(), factors, rotation);
      double[][] members = analysis.members();
      Moments moments = analysis.moments();
      for (int i = 0; i < factors.length && rotation.length == 0; i++) {
        if (!update.reached()[i]) {
          moments.variance()[i] = forecast.variance()[i];
          for (int member = 0; member < members.length; member++) {
            members[member][i] = posed.members()[member][i];
          }
        }
      }
      Bounds own = bounds.slice(tiles.start(tile), tiles.start(tile + 1));
      if (!own.isNone()) {
        Arrays.stream(members).forEach(own::clip);
        moments = basis.layer(members, false).moments();
      }
      return new Analysed(
          withPast(members, tile, posed, analyser),
          new Diagnosis.Estimate(tiles.start(tile), forecast, moments),
          new Totals(basis.judge(posed.verifier(), moments, members), posed.misfit()));
    }

    /** Past states are mixed just as the members are, but are not widened again. */
    private double[][] withPast(double[][] members, int tile, Posed posed, Update analyser) {
      double[][] rows = Arrays.copyOf(members, members.length + posed.past().length);
      for (int from = 0; from < posed.past().length; from += members.length) {
        Layer before =
            Layer.aboutMean(Arrays.copyOfRange(posed.past(), from, from + members.length));
        double[][] after =
            before.after(analyser.of(tile, posed, before.anomalies())).rotated(rotation).members();
        Arrays.stream(after).forEach(bounds.slice(tiles.start(tile), tiles.start(tile + 1))::clip);
        System.arraycopy(after, 0, rows, members.length + from, members.length);
      }
      return rows;
    }
  }
}
