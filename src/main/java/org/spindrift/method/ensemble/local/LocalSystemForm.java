package org.spindrift.method.ensemble.local;

/** One of the two ways to pose a batch of local analyses as a {@link BatchedSystem}. */
sealed interface LocalSystemForm permits EnsembleSpaceForm, ObservationSpaceForm {

  /** Loads every lane of the current batch. */
  BatchedSystem pose();

  /** The series that gives the square-root update in this form. */
  double[] rootTerms(ChebyshevSeries series);

  /** Writes the analysis of a lane once the series have been applied. */
  void finish(int lane);
}
