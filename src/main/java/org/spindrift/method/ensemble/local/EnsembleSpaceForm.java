package org.spindrift.method.ensemble.local;

import org.spindrift.math.kernel.LaneLoops;
import org.spindrift.math.kernel.Vectors;

/** The analysis in ensemble space (Hunt et al. 2007): the matrix is S'S and the vector is x. */
final class EnsembleSpaceForm extends LocalSystemForm {
  private final OuterProducts products;
  private final double[] solved;

  /** S'd of each lane. */
  private final double[][] projectedInnovations = new double[DomainBatch.MAX_LANES][];

  EnsembleSpaceForm(TileArrays tile, DomainBatch batch) {
    super(tile, batch);
    products = new OuterProducts(tile);
    solved = new double[tile.members()];
  }

  @Override
  void load() {
    system = system.resized(tile.members(), batch.lanes());
    products.ensureCapacity(batch.largestCount());
    system.load(batch.lanes(), this::load);
  }

  private double[] load(int lane, double[] values) {
    double[] sum = products.sum(batch, lane);
    tile.read(batch.point(lane), values);
    if (projectedInnovations[lane] == null) {
      projectedInnovations[lane] = new double[values.length];
    }
    System.arraycopy(sum, products.triangle, projectedInnovations[lane], 0, values.length);
    return sum;
  }

  @Override
  double[] rootTerms(ChebyshevSeries series) {
    return series.inverseRoot();
  }

  @Override
  void update(int lane) {
    for (int member = 0; member < solved.length; member++) {
      solved[member] = system.inverse[member][lane];
      anomalies[member] = system.root[member][lane];
    }
    if (tile.perturbed) {
      tile.read(batch.point(lane), anomalies);
      for (int i = 0; i < batch.count(lane); i++) {
        int observation = batch.observation(lane, i);
        double gain = batch.weight(lane, i) * Vectors.dot(tile.predicted[observation], solved);
        LaneLoops.addRow(anomalies, gain, tile.departures[observation]);
      }
    }
    tile.write(batch.point(lane), Vectors.dot(solved, projectedInnovations[lane]), anomalies);
  }
}
