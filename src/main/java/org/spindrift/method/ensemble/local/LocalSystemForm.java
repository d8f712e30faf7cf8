package org.spindrift.method.ensemble.local;

/** A batch of local analyses as a {@link BatchedSystem}, in ensemble or observation space. */
abstract class LocalSystemForm {
  final TileArrays tile;
  final DomainBatch batch;
  final double[] anomalies;
  BatchedSystem system = new BatchedSystem(0, 0);

  LocalSystemForm(TileArrays tile, DomainBatch batch) {
    this.tile = tile;
    this.batch = batch;
    anomalies = new double[tile.members()];
  }

  /** Loads every lane of the current batch into the system. */
  abstract void load();

  /** The series that gives the square-root update in this form. */
  abstract double[] rootTerms(ChebyshevSeries series);

  /** Writes the analysis of a lane once the series have been applied. */
  abstract void update(int lane);
}
