package org.spindrift.method.ensemble.local;

import java.util.ArrayList;
import java.util.List;
import org.spindrift.math.kernel.LaneLoops;
import org.spindrift.math.kernel.Vectors;

/** The analysis in ensemble space (Hunt et al. 2007): the matrix is S'S and the vector is x. */
final class EnsembleSpaceForm implements LocalSystemForm {
  private final TileArrays tile;
  private final DomainBatch batch;
  private final OuterProducts products;

  /** S'd of each lane. */
  private final List<double[]> projectedInnovations = new ArrayList<>();

  private final double[] anomalies;
  private final double[] solved;
  private BatchedSystem system;

  EnsembleSpaceForm(TileArrays tile, DomainBatch batch) {
    this.tile = tile;
    this.batch = batch;
    system = new BatchedSystem(tile.members(), batch.lanes());
    products = new OuterProducts(tile);
    anomalies = new double[tile.members()];
    solved = new double[tile.members()];
  }

  @Override
  public BatchedSystem load() {
    system = system.resized(tile.members(), batch.lanes());
    while (projectedInnovations.size() < batch.lanes()) {
      projectedInnovations.add(new double[tile.members()]);
    }
    products.ensureCapacity(batch.largestCount());
    system.load(batch.lanes(), this::load);
    return system;
  }

  private double[] load(int lane, double[] values) {
    double[] sum = products.sum(batch, lane);
    tile.read(batch.point(lane), values);
    System.arraycopy(
        sum, products.length() - values.length, projectedInnovations.get(lane), 0, values.length);
    return sum;
  }

  @Override
  public double[] rootTerms(ChebyshevSeries series) {
    return series.inverseRoot();
  }

  @Override
  public void update(int lane) {
    for (int member = 0; member < solved.length; member++) {
      solved[member] = system.inverse(member, lane);
      anomalies[member] = system.root(member, lane);
    }
    if (tile.perturbed) {
      tile.read(batch.point(lane), anomalies);
      for (int i = 0; i < batch.count(lane); i++) {
        int observation = batch.observation(lane, i);
        double gain = batch.weight(lane, i) * Vectors.dot(tile.predicted[observation], solved);
        LaneLoops.addRow(anomalies, gain, tile.departures[observation]);
      }
    }
    tile.write(batch.point(lane), Vectors.dot(solved, projectedInnovations.get(lane)), anomalies);
  }
}
