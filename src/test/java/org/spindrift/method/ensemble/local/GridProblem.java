package org.spindrift.method.ensemble.local;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.spindrift.geometry.GaspariCohn;
import org.spindrift.geometry.GridGeometry;
import org.spindrift.geometry.GridLayout;
import org.spindrift.geometry.Levels;
import org.spindrift.geometry.Mesh;
import org.spindrift.geometry.Places;
import org.spindrift.math.kernel.Rows;

/** Random members and observations on a small grid, and their analysis in observation space. */
final class GridProblem {
  static final int ROWS = 6;
  static final int COLUMNS = 8;

  final GridGeometry grid;
  final double[][] anomalies;
  final double[][] perturbations;
  final double[] levels;
  final double[] innovations;
  final double[][] predicted;
  final Places places;
  double[] halfWidths = {};
  HybridCovariance hybrid;
  private final Random random = new Random(1);

  /** The grid crosses the date line. Its first column is dry, and the next ones are shallow. */
  GridProblem(int members, int observations, double south, double step) {
    double[] latitudes = IntStream.range(0, ROWS).mapToDouble(i -> south + step * i).toArray();
    double[] longitudes = IntStream.range(0, COLUMNS).mapToDouble(i -> 179.7 + step * i).toArray();
    grid =
        GridLayout.of(
                new Mesh(ROWS, COLUMNS, true, latitudes, longitudes),
                new Levels(new double[] {0, 10, 30, 60, 200}, "m", "down"),
                List.of("temp", "salt"),
                "",
                i -> i / (ROWS * COLUMNS) < i % COLUMNS)
            .geometry();
    anomalies = centred(members, grid.size());
    predicted = centred(members, observations);
    perturbations = centred(members, observations);
    innovations = random.doubles(observations, -2, 2).toArray();
    levels = random.doubles(observations, 0, 80).toArray();
    double[] points =
        IntStream.range(0, observations)
            .mapToObj(
                i ->
                    grid.point(
                        south + step * random.nextDouble(ROWS - 1),
                        179.7 + step * random.nextDouble(COLUMNS - 1)))
            .flatMapToDouble(Arrays::stream)
            .toArray();
    places = new Places(grid, new int[observations], points);
  }

  GridProblem(int members, int observations) {
    this(members, observations, -40, 0.1);
  }

  GridProblem withStatic(int members, double weight) {
    hybrid =
        new HybridCovariance(
            weight, centred(members, grid.size()), centred(members, levels.length));
    return this;
  }

  private double[][] centred(int members, int length) {
    double[][] rows = new double[members][length];
    for (int i = 0; i < length; i++) {
      double[] draws = random.doubles(members, -2, 2).toArray();
      double mean = Arrays.stream(draws).average().orElseThrow();
      for (int member = 0; member < members; member++) {
        rows[member][i] = draws[member] - mean;
      }
    }
    return rows;
  }

  LetkfWeights weights(Localization localization) {
    var all = new LocalObservations(places, levels, halfWidths, predicted, innovations);
    return new LetkfWeights(localization, 0, anomalies, all, hybrid, true);
  }

  LocalUpdate solve(Localization localization, LocalScheme scheme) {
    return switch (scheme) {
      case SQUARE_ROOT -> weights(localization).squareRoot();
      case HALF_GAIN -> weights(localization).halfGain();
      case PERTURBED -> weights(localization).perturbed(perturbations);
    };
  }

  double weight(Localization localization, int cell, int component, int k) {
    double distance = grid.distance(grid.cellPosition(cell), places.points(), 3 * k);
    double halfWidth = halfWidths.length > 0 ? halfWidths[k] : localization.halfWidth();
    return GaspariCohn.weight(distance, halfWidth)
        * GaspariCohn.weight(levels[k] - grid.level(component), localization.verticalHalfWidth());
  }

  /** A component's anomalies, shift and signal, from the observations as a cell sees them. */
  SimpleMatrix expected(Localization localization, LocalScheme scheme, int cell, int component) {
    int members = anomalies.length;
    double[] tapers = new double[levels.length];
    Arrays.setAll(tapers, k -> Math.sqrt(weight(localization, cell, component, k)));
    SimpleMatrix taper = SimpleMatrix.diag(tapers);
    SimpleMatrix x = new SimpleMatrix(Rows.column(anomalies, component)).transpose();
    SimpleMatrix y = taper.mult(new SimpleMatrix(predicted).transpose());
    double share = (hybrid == null ? 1 : 1 - hybrid.weight()) / (members - 1);
    SimpleMatrix cross = x.mult(y.transpose()).scale(share);
    SimpleMatrix total = y.mult(y.transpose()).scale(share);
    if (hybrid != null) {
      SimpleMatrix xs = new SimpleMatrix(Rows.column(hybrid.anomalies(), component)).transpose();
      SimpleMatrix ys = taper.mult(new SimpleMatrix(hybrid.predicted()).transpose());
      double staticShare = hybrid.weight() / (ys.getNumCols() - 1);
      cross = cross.plus(staticShare, xs.mult(ys.transpose()));
      total = total.plus(staticShare, ys.mult(ys.transpose()));
    }
    SimpleMatrix identity = SimpleMatrix.identity(tapers.length);
    total = total.plus(identity);
    SimpleMatrix inverse = total.invert();
    SimpleMatrix gain = cross.mult(inverse);
    SimpleMatrix change =
        switch (scheme) {
          // Andrews' (1968) form of the square root.
          case SQUARE_ROOT -> cross.mult(total.plus(root(total)).solve(y)).negative();
          case HALF_GAIN -> gain.mult(y).scale(-0.5);
          case PERTURBED ->
              gain.mult(taper.mult(new SimpleMatrix(perturbations).transpose()).minus(y));
        };
    double shift = gain.mult(taper).mult(new SimpleMatrix(innovations)).get(0);
    double signal = identity.minus(inverse).trace();
    return x.plus(change).concatColumns(new SimpleMatrix(new double[][] {{shift, signal}}));
  }

  private static SimpleMatrix root(SimpleMatrix symmetric) {
    var svd = symmetric.svd();
    return svd.getU().mult(svd.getW().elementPower(0.5)).mult(svd.getU().transpose());
  }
}
