package org.spindrift.method.ensemble.local;

import org.jspecify.annotations.Nullable;
import org.spindrift.math.kernel.LaneLoops;
import org.spindrift.math.kernel.Rows;

/**
 * The inputs and outputs of the analysis of one range of components. Each observation's values are
 * divided by sqrt(N - 1) and held in a row across the members. A point is a component counted from
 * the start of the range.
 */
final class TileArrays {
  private final double[][] forecast;
  final double[][] predicted;
  final double[] innovations;

  /** Perturbation minus predicted anomaly; empty in the square-root update. */
  final double[][] departures;

  final double[][] perturbations;
  final boolean perturbed;
  final double[] shift;
  final double[][] analysis;

  TileArrays(
      double[][] forecast, LocalObservations observations, double @Nullable [][] perturbations) {
    this.forecast = forecast;
    int count = observations.places().size();
    double scale = 1 / Math.sqrt(forecast.length - 1.0);
    predicted = transpose(observations.predicted(), scale);
    innovations = new double[count];
    LaneLoops.addScaled(innovations, scale, observations.innovations(), count);
    perturbed = perturbations != null;
    this.perturbations = perturbations == null ? new double[0][] : transpose(perturbations, scale);
    departures = Rows.copy(this.perturbations);
    for (int i = 0; i < departures.length; i++) {
      LaneLoops.addRow(departures[i], -1, predicted[i]);
    }
    shift = new double[forecast[0].length];
    analysis = Rows.copy(forecast);
  }

  private static double[][] transpose(double[][] byMember, double scale) {
    double[][] rows = new double[byMember[0].length][];
    for (int i = 0; i < rows.length; i++) {
      double[] row = new double[byMember.length];
      for (int member = 0; member < row.length; member++) {
        row[member] = scale * byMember[member][i];
      }
      rows[i] = row;
    }
    return rows;
  }

  int members() {
    return forecast.length;
  }

  void read(int point, double[] anomalies) {
    for (int member = 0; member < forecast.length; member++) {
      anomalies[member] = forecast[member][point];
    }
  }

  void write(int point, double meanShift, double[] anomalies) {
    shift[point] = meanShift;
    for (int member = 0; member < analysis.length; member++) {
      analysis[member][point] = anomalies[member];
    }
  }
}
