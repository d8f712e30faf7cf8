package org.spindrift.experiment.read;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.spindrift.geometry.Geometry;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.math.statistics.Law;
import org.spindrift.model.LabelledModel;
import org.spindrift.model.Labels;
import org.spindrift.model.Model;
import org.spindrift.observation.GaussianObservationModel;
import org.spindrift.observation.ObservationModel;

/**
 * A model, with what its type brings besides. Begin with {@link #plain}, and add to it.
 *
 * @param observables the length of the vector over which a sensor's components, every and matrix
 *     range: the state, unless the type has a vector of its own
 * @param observationModel makes this type's observation law from rows over that vector, and a
 *     variance
 * @param sensorVariance the default of a sensor's variance, where there is one
 * @param law the default prior, where there is one
 * @param geometry the default of model.geometry, made only when it is asked for
 * @param vocabulary what sensors' formulas may name, where that is more than the components
 */
record ModelSetup(
    Model model,
    int observables,
    BiFunction<LinearMap, Covariance, ObservationModel> observationModel,
    OptionalDouble sensorVariance,
    Optional<Law> law,
    Supplier<Geometry> geometry,
    Optional<Vocabulary> vocabulary) {
  static ModelSetup plain(Model model) {
    return new ModelSetup(
        model,
        model.dimension(),
        GaussianObservationModel::linear,
        OptionalDouble.empty(),
        Optional.empty(),
        () -> Geometry.line(model.dimension()),
        Optional.empty());
  }

  ModelSetup withModel(Model other) {
    return new ModelSetup(
        other, observables, observationModel, sensorVariance, law, geometry, vocabulary);
  }

  ModelSetup withSensor(int length, BiFunction<LinearMap, Covariance, ObservationModel> maker) {
    return new ModelSetup(model, length, maker, sensorVariance, law, geometry, vocabulary);
  }

  ModelSetup withSensorVariance(double variance) {
    return new ModelSetup(
        model,
        observables,
        observationModel,
        OptionalDouble.of(variance),
        law,
        geometry,
        vocabulary);
  }

  ModelSetup withPrior(Law prior) {
    return new ModelSetup(
        model,
        observables,
        observationModel,
        sensorVariance,
        Optional.of(prior),
        geometry,
        vocabulary);
  }

  ModelSetup withGeometry(Supplier<Geometry> places) {
    return new ModelSetup(
        model, observables, observationModel, sensorVariance, law, places, vocabulary);
  }

  ModelSetup withLabels(Labels labels) {
    return withModel(new LabelledModel(LabelledModel.strip(model), labels));
  }

  ModelSetup withVocabulary(Vocabulary names) {
    return new ModelSetup(
        model, observables, observationModel, sensorVariance, law, geometry, Optional.of(names));
  }
}
