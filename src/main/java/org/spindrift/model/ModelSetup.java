package org.spindrift.model;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.spindrift.geometry.Geometry;
import org.spindrift.math.formula.Vocabulary;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.math.statistics.Law;
import org.spindrift.observation.GaussianObservationModel;
import org.spindrift.observation.ObservationModel;

/**
 * A model, with the defaults that its type gives to the rest of the experiment.
 *
 * @param prior the default prior, if the type has one
 * @param geometry the default of model.geometry, built only if a method needs it
 * @param vocabulary what sensors' formulas may name, if that is more than the components
 */
public record ModelSetup(
    Model model,
    SensorDefaults sensor,
    Optional<Law> prior,
    Supplier<Geometry> geometry,
    Optional<Vocabulary> vocabulary) {
  /**
   * How a sensor without a formula observes this type of model.
   *
   * @param size of the vector that components, every and matrix refer to: usually the state
   * @param law makes the observation model from a matrix over that vector and an error variance
   */
  public record SensorDefaults(
      int size, BiFunction<LinearMap, Covariance, ObservationModel> law, OptionalDouble variance) {}

  /** With linear Gaussian sensors, no default prior, and the components on a line. */
  public static ModelSetup of(Model model) {
    int size = model.dimension();
    var sensor = new SensorDefaults(size, GaussianObservationModel::linear, OptionalDouble.empty());
    return new ModelSetup(
        model, sensor, Optional.empty(), () -> Geometry.line(size), Optional.empty());
  }

  ModelSetup withModel(Model other) {
    return new ModelSetup(other, sensor, prior, geometry, vocabulary);
  }

  public ModelSetup withSensor(
      int size, BiFunction<LinearMap, Covariance, ObservationModel> law, double variance) {
    SensorDefaults other = new SensorDefaults(size, law, OptionalDouble.of(variance));
    return new ModelSetup(model, other, prior, geometry, vocabulary);
  }

  public ModelSetup withPrior(Law law) {
    return new ModelSetup(model, sensor, Optional.of(law), geometry, vocabulary);
  }

  public ModelSetup withGeometry(Supplier<Geometry> other) {
    return new ModelSetup(model, sensor, prior, other, vocabulary);
  }

  public ModelSetup withLabels(Labels labels) {
    return withModel(new LabelledModel(model, labels, Bounds.NONE));
  }

  public ModelSetup withVocabulary(Vocabulary names) {
    return new ModelSetup(model, sensor, prior, geometry, Optional.of(names));
  }
}
