package org.spindrift.method.ensemble.local;

import java.util.ArrayList;
import java.util.List;
import org.spindrift.math.Vectors;

/** The analysis in the space of the members: the matrix is S'S and the vector is x. */
final class EnsembleForm implements Form {
  private final Tile tile;
  private final Batch batch;
  private final OuterProducts products;

  /** S'd of each lane. */
  private final List<double[]> pulls = new ArrayList<>();

  private final double[] anomalies;
  private final double[] solved;
  private LaneSystem system;

  EnsembleForm(Tile tile, Batch batch) {
    this.tile = tile;
    this.batch = batch;
    system = new LaneSystem(tile.members(), batch.lanes());
    products = new OuterProducts(tile);
    anomalies = new double[tile.members()];
    solved = new double[tile.members()];
  }

  @Override
  public LaneSystem pose() {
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
  public double[] rootTerms(Series series) {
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
        Kernels.addRow(anomalies, gain, tile.departure(observation));
      }
    }
    tile.write(batch.point(lane), Vectors.dot(solved, pulls.get(lane)), anomalies);
  }
}
