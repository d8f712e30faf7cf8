package org.spindrift.experiment.read;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.spindrift.math.Covariance;
import org.spindrift.math.Law;
import org.spindrift.math.LinearMap;
import org.spindrift.math.space.Geometry;
import org.spindrift.model.Labelled;
import org.spindrift.model.Labels;
import org.spindrift.model.Model;
import org.spindrift.sensor.GaussianSensor;
import org.spindrift.sensor.Sensor;

/**
 * A model, with what its type brings besides. Begin with {@link #plain}, and add to it.
 *
 * @param observables the length of the vector over which a sensor's components, every and matrix
 *     range: the state, unless the type has a vector of its own
 * @param sensor makes this type's observation law from rows over that vector, and a variance
 * @param sensorVariance the default of a sensor's variance, where there is one
 * @param law the default prior, where there is one
 * @param geometry the default of model.geometry, made only when it is asked for
 * @param vocabulary what sensors' formulas may name, where that is more than the components
 */
record Nature(
    Model model,
    int observables,
    BiFunction<LinearMap, Covariance, Sensor> sensor,
    OptionalDouble sensorVariance,
    Optional<Law> law,
    Supplier<Geometry> geometry,
    Optional<Vocabulary> vocabulary) {
  static Nature plain(Model model) {
    return new Nature(
        model,
        model.dimension(),
        GaussianSensor::linear,
        OptionalDouble.empty(),
        Optional.empty(),
        () -> Geometry.line(model.dimension()),
        Optional.empty());
  }

  Nature withModel(Model other) {
    return new Nature(other, observables, sensor, sensorVariance, law, geometry, vocabulary);
  }

  Nature withSensor(int length, BiFunction<LinearMap, Covariance, Sensor> maker) {
    return new Nature(model, length, maker, sensorVariance, law, geometry, vocabulary);
  }

  Nature withSensorVariance(double variance) {
    return new Nature(
        model, observables, sensor, OptionalDouble.of(variance), law, geometry, vocabulary);
  }

  Nature withPrior(Law prior) {
    return new Nature(
        model, observables, sensor, sensorVariance, Optional.of(prior), geometry, vocabulary);
  }

  Nature withGeometry(Supplier<Geometry> places) {
    return new Nature(model, observables, sensor, sensorVariance, law, places, vocabulary);
  }

  Nature withLabels(Labels labels) {
    return withModel(new Labelled(Labelled.strip(model), labels));
  }

  Nature withVocabulary(Vocabulary names) {
    return new Nature(
        model, observables, sensor, sensorVariance, law, geometry, Optional.of(names));
  }
}
