package org.spindrift.experiment;

import java.util.OptionalDouble;
import org.spindrift.experiment.grid.Grids;
import org.spindrift.math.TimeTable;
import org.spindrift.math.formula.Formula;
import org.spindrift.math.formula.FormulaInputs;
import org.spindrift.math.formula.Vocabulary;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.model.ModelSetup;
import org.spindrift.observation.ObservationModel;
import org.spindrift.observation.SensorContext;
import org.spindrift.settings.Section;

/** Gives the sensors what they need from one model and from the experiment's files. */
record ModelSensorContext(ModelSetup setup, ReadingContext context) implements SensorContext {
  @Override
  public int dimension() {
    return setup.model().dimension();
  }

  @Override
  public int observables() {
    return setup.sensor().size();
  }

  @Override
  public ObservationModel observe(LinearMap matrix, Covariance noise) {
    return setup.sensor().law().apply(matrix, noise);
  }

  @Override
  public OptionalDouble defaultVariance() {
    return setup.sensor().variance();
  }

  @Override
  public boolean isGridded() {
    return Grids.isGridded(model());
  }

  @Override
  public LinearMap gridCells(Section sensor) {
    return LinearMap.picking(
        Grids.observedCells(context.root(), sensor, context.file()).components(),
        context.grid(model()).orElseThrow().size());
  }

  @Override
  public TimeTable table(Section sensor, String key) {
    return context.tables().table(sensor, key, TimeTableReader.Use.OBSERVED);
  }

  @Override
  public Formula parseFormula(Section sensor, String label, String text) {

    Section geometry = model().child("geometry");
    boolean isRing =
        geometry.has("type")
            ? geometry.text("type").equals("ring")
            : model().text("type").equals("lorenz96");
    return setup
        .vocabulary()
        .orElseGet(() -> setup.model().labels().vocabulary(isRing, sensor))
        .withWholeState(dimension())
        .parse(sensor, "formula", label, scope -> scope.parse(text));
  }

  @Override
  public FormulaInputs formulaInputs() {
    return setup.vocabulary().map(Vocabulary::inputs).orElse(FormulaInputs.NONE);
  }

  private Section model() {
    return context.root().child("model");
  }
}
