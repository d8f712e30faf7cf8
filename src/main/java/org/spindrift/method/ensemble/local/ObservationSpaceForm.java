package org.spindrift.method.ensemble.local;

import java.util.Arrays;
import org.spindrift.math.kernel.LaneLoops;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;

/**
 * The analysis in observation space, for fewer observations than members: the matrix is SS' and the
 * vector is Sx. It uses S f(S'S) = f(SS') S, and f(S'S) = I + S' g(SS') S with g(λ) = (f(λ) - 1) /
 * λ. Lanes with fewer observations are padded with zeros.
 */
final class ObservationSpaceForm extends LocalSystemForm {
  ObservationSpaceForm(TileArrays tile, DomainBatch batch) {
    super(tile, batch);
  }

  @Override
  void load() {
    int order = batch.largestCount();
    system = system.resized(order, batch.lanes());
    int entries = order * (order + 1) / 2;
    double[] products = new double[entries];
    double[][] triangles = Rows.zeros(BatchedSystem.GROUP, entries);
    double[] tapers = new double[order];
    system.load(
        batch.lanes(),
        (lane, projection) -> {
          double[] triangle = triangles[lane % BatchedSystem.GROUP];
          updateProducts(lane, products);
          tile.read(batch.point(lane), anomalies);
          int entry = 0;
          for (int row = 0; row < batch.count(lane); row++) {
            tapers[row] = Math.sqrt(batch.weight(lane, row));
            projection[row] = tapers[row] * Vectors.dot(predicted(lane, row), anomalies);
            for (int column = 0; column <= row; column++) {
              triangle[entry] = tapers[row] * tapers[column] * products[entry];
              entry++;
            }
          }
          Arrays.fill(triangle, entry, entries, 0);
          Arrays.fill(projection, batch.count(lane), order, 0);
          return triangle;
        });
  }

  /**
   * Turns the previous lane's untapered SS' into this lane's. Along a line the list of observations
   * loses some at its head and gains some at its tail, and only the latter need new products.
   */
  private void updateProducts(int lane, double[] products) {
    int before = lane == 0 ? 0 : batch.count(lane - 1);
    int dropped = 0;
    while (dropped < before && batch.observation(lane - 1, dropped) != batch.observation(lane, 0)) {
      dropped++;
    }
    int row = 0;
    while (row < Math.min(batch.count(lane), before - dropped)
        && batch.observation(lane - 1, dropped + row) == batch.observation(lane, row)) {
      System.arraycopy(products, start(dropped + row) + dropped, products, start(row), row + 1);
      row++;
    }
    for (; row < batch.count(lane); row++) {
      for (int column = 0; column <= row; column++) {
        products[start(row) + column] = Vectors.dot(predicted(lane, row), predicted(lane, column));
      }
    }
  }

  private static int start(int row) {
    return row * (row + 1) / 2;
  }

  private double[] predicted(int lane, int row) {
    return tile.predicted[batch.observation(lane, row)];
  }

  @Override
  double[] rootTerms(ChebyshevSeries series) {
    return series.inverseRootSlope();
  }

  @Override
  void update(int lane) {
    tile.read(batch.point(lane), anomalies);
    double shift = 0;
    for (int row = 0; row < batch.count(lane); row++) {
      int observation = batch.observation(lane, row);
      double taper = Math.sqrt(batch.weight(lane, row));
      double gain = taper * system.inverse[row][lane];
      shift += gain * tile.innovations[observation];
      if (tile.perturbed) {
        LaneLoops.addRow(anomalies, gain, tile.departures[observation]);
      } else {
        LaneLoops.addRow(anomalies, taper * system.root[row][lane], tile.predicted[observation]);
      }
    }
    tile.write(batch.point(lane), shift, anomalies);
  }
}
