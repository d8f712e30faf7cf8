package org.spindrift.run.learn;

import java.io.Serializable;
import java.util.List;
import org.spindrift.experiment.estimate.FreeParameter;
import org.spindrift.experiment.estimate.FreeParameters;
import org.spindrift.model.Model;

/** What EM's expectation step finds: all that its maximisation step needs of the observations. */
interface SufficientStatistics extends Serializable {
  double logLikelihood();

  /** Adds the statistics, of the same class, of an independent series. */
  SufficientStatistics plus(SufficientStatistics other);

  /**
   * The maximisation step. It may leave out keys, or entries, that it cannot move.
   *
   * @param values those that the statistics were found with
   */
  List<FreeParameter> maximise(FreeParameters values, Model model, CandidateRuns runs);
}
