package org.spindrift.method.ensemble.local;

import java.util.Arrays;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;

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
  final LocalUpdate update;

  /** Without rows of perturbations, the update is the square root's. */
  TileArrays(double[][] forecast, LocalObservations observations, double[][] perturbations) {
    this.forecast = forecast;
    double scale = 1 / Math.sqrt(forecast.length - 1.0);
    predicted = transpose(observations.predicted(), scale);
    innovations = Vectors.affine(observations.innovations(), scale, 0);
    perturbed = perturbations.length > 0;
    this.perturbations = perturbed ? transpose(perturbations, scale) : perturbations;
    departures = new double[this.perturbations.length][];
    Arrays.setAll(departures, i -> Vectors.plus(this.perturbations[i], -1, predicted[i]));
    update = LocalUpdate.none(forecast);
  }

  private static double[][] transpose(double[][] byMember, double scale) {
    double[][] rows = Rows.zeros(byMember[0].length, byMember.length);
    for (int i = 0; i < rows.length; i++) {
      for (int member = 0; member < byMember.length; member++) {
        rows[i][member] = scale * byMember[member][i];
      }
    }
    return rows;
  }

  int members() {
    return forecast.length;
  }

  /** Fills {@code anomalies} with a point's, and returns it. */
  double[] read(int point, double[] anomalies) {
    for (int member = 0; member < forecast.length; member++) {
      anomalies[member] = forecast[member][point];
    }
    return anomalies;
  }

  void write(int point, double meanShift, double[] anomalies) {
    update.reached()[point] = true;
    update.shift()[point] = meanShift;
    for (int member = 0; member < forecast.length; member++) {
      update.anomalies()[member][point] = anomalies[member];
    }
  }
}
