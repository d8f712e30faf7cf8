package org.spindrift.method;

import java.util.Optional;
import org.spindrift.model.Model;
import org.spindrift.model.Transition;
import org.spindrift.observation.ObservationModel;

/**
 * What a method is asked to serve.
 *
 * @param observationModel of all the sensors together
 * @param typical a transition between two observations, to judge size and structure by
 * @param largestBatch the most values in one cycle, and at least one for each row of the sensors
 */
public record Problem(
    Model model,
    ObservationModel observationModel,
    Transition typical,
    int cycles,
    int largestBatch) {

  /** For sensors without replicates. */
  public Problem(Model model, ObservationModel observationModel, Transition typical, int cycles) {
    this(model, observationModel, typical, cycles, observationModel.size());
  }

  public int dimension() {
    return model.dimension();
  }

  /** The refusal of a method that needs the model's Jacobian or adjoint. */
  public Optional<String> unlessDifferentiable() {
    return typical.dynamics().hasDerivatives()
        ? Optional.empty()
        : Optional.of(
            "needs the model's derivatives, which this model does not have; use an ensemble or"
                + " particle method");
  }

  /** The refusal of a method that takes each value as h(x) plus an error with a variance. */
  public Optional<String> unlessGaussian() {
    return observationModel.asNormal().isPresent()
        ? Optional.empty()
        : Optional.of("needs sensors whose errors add to what they see; use type = particle");
  }
}
