package org.spindrift.method.ensemble.local;

/** A batch of local analyses as a {@link BatchedSystem}, in ensemble or observation space. */
sealed interface LocalSystemForm permits EnsembleSpaceForm, ObservationSpaceForm {

  /** Loads every lane of the current batch. */
  BatchedSystem load();

  /** The series that gives the square-root update in this form. */
  double[] rootTerms(ChebyshevSeries series);

  /** Writes the analysis of a lane once the series have been applied. */
  void update(int lane);
}
