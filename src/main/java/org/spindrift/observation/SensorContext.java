package org.spindrift.observation;

import java.util.OptionalDouble;
import org.spindrift.math.TimeTable;
import org.spindrift.math.formula.Formula;
import org.spindrift.math.formula.FormulaInputs;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.settings.Section;

/** What reading a sensor needs from the model and from files. The experiment provides it. */
public interface SensorContext {
  /** The number of the state's components. */
  int dimension();

  /**
   * The length of the vector that components, every and matrix refer to. That is the state, unless
   * the model emits a vector of its own, as a hidden Markov chain does.
   */
  int observables();

  /** The model's own observation law, given a matrix over the observables. Usually y = Hx + v. */
  ObservationModel observe(LinearMap matrix, Covariance noise);

  /** The model's default for a sensor's variance. */
  OptionalDouble defaultVariance();

  /** Whether the state is a grid. */
  boolean isGridded();

  /** The matrix that picks the cells that a sensor observes. The state must be a grid. */
  LinearMap gridCells(Section sensor);

  /** Whether each of a sensor's rows has a place of its own. */
  boolean isPlaced(Section sensor);

  /** The first component of the field that such a sensor sees. */
  int placedComponent(Section sensor);

  /** Reads the table that a key names. It must cover the observation times. */
  TimeTable table(Section sensor, String key);

  /**
   * Parses one of a sensor's formulas, with the names that the model gives.
   *
   * @param label begins an error message, to tell the formula from the sensor's others
   */
  Formula parseFormula(Section sensor, String label, String text);

  /** The values of the model's parameters and forcing, which formulas may read. */
  FormulaInputs formulaInputs();
}
