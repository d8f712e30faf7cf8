package org.spindrift.method.ensemble.local;

import java.util.ArrayList;
import java.util.List;
import org.spindrift.math.kernel.LaneLoops;
import org.spindrift.math.kernel.Vectors;

/** The analysis in the space of the members: the matrix is S'S and the vector is x. */
final class EnsembleSpaceForm implements LocalSystemForm {
  private final LocalArrays tile;
  private final DomainBatch batch;
  private final OuterProducts products;

  /** S'd of each lane. */
  private final List<double[]> pulls = new ArrayList<>();

  private final double[] anomalies;
  private final double[] solved;
  private BatchedSystem system;

  EnsembleSpaceForm(LocalArrays tile, DomainBatch batch) {
    this.tile = tile;
    this.batch = batch;
    system = new BatchedSystem(tile.members(), batch.lanes());
    products = new OuterProducts(tile);
    anomalies = new double[tile.members()];
    solved = new double[tile.members()];
  }

  @Override
  public BatchedSystem pose() {
    system = system.fitting(tile.members(), batch.lanes());
    while (pulls.size() < batch.lanes()) {
      pulls.add(new double[tile.members()]);
    }
    products.makeRoom(batch.largestCount());
    system.load(batch.lanes(), this::pose);
    return system;
  }

  private double[] pose(int lane, double[] values) {
    double[] sum = products.sum(batch, lane);
    tile.read(batch.point(lane), values);
    System.arraycopy(sum, products.length() - values.length, pulls.get(lane), 0, values.length);
    return sum;
  }

  @Override
  public double[] rootTerms(ChebyshevSeries series) {
    return series.inverseRoot();
  }

  @Override
  public void finish(int lane) {
    for (int member = 0; member < solved.length; member++) {
      solved[member] = system.inverse(member, lane);
      anomalies[member] = system.root(member, lane);
    }
    if (tile.perturbed()) {
      tile.read(batch.point(lane), anomalies);
      for (int i = 0; i < batch.count(lane); i++) {
        int observation = batch.observation(lane, i);
        double gain = batch.weight(lane, i) * Vectors.dot(tile.predicted(observation), solved);
        LaneLoops.addRow(anomalies, gain, tile.departure(observation));
      }
    }
    tile.write(batch.point(lane), Vectors.dot(solved, pulls.get(lane)), anomalies);
  }
}
