package org.spindrift.method.bound;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.spindrift.blocks.Split;
import org.spindrift.blocks.Workspace;
import org.spindrift.math.DivergenceException;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.Conditioning;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.GivensRoot;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.math.statistics.Normal;
import org.spindrift.math.statistics.Shares;
import org.spindrift.method.Problem;
import org.spindrift.method.kalman.KalmanFilter;
import org.spindrift.model.Transition;
import org.spindrift.observation.ObservationModel;

/**
 * The recursion of Tichavský, Muravchik and Nehorai (1998), kept as the bound P = J⁻¹ itself.
 *
 * <p>With F̄ = E[F] and Δ = E[(F − F̄)ᵀQ⁻¹(F − F̄)], Woodbury's identity turns their prediction J′
 * = Q⁻¹ − Q⁻¹F̄(J + E[FᵀQ⁻¹F])⁻¹F̄ᵀQ⁻¹ into P′ = Q + F̄(J + Δ)⁻¹F̄ᵀ. That subtracts nothing, allows
 * a singular prior, and for a linear model (Δ = 0) is the Kalman forecast, whatever Q is.
 */
public final class CramerRaoBound {
  /** The most expectations, in doubles, that one reduction carries. */
  private static final int WINDOW = 1 << 21;

  private static final int TRAJECTORIES_PER_BLOCK = 16;

  private CramerRaoBound() {}

  public static boolean needsTrajectories(Problem problem) {
    return !problem.model().isLinear() || !problem.observationModel().isLinear();
  }

  public static Optional<String> refusal(Problem problem) {
    if (!problem.typical().dynamics().hasDerivatives() || !problem.model().bounds().isNone()) {
      return Optional.of("needs a model with derivatives and without bounds");
    }
    if (!problem.model().isLinear() && problem.typical().noise().isSingular()) {
      return Optional.of("needs a positive definite model.noise when the model is not linear");
    }
    return !problem.observationModel().isLinear() && problem.observationModel().noise().isSingular()
        ? Optional.of("needs a positive definite sensor variance when the sensor is not linear")
        : Optional.empty();
  }

  /** The memory that one JVM needs. */
  public static double bytes(Problem problem) {
    double joint = (double) problem.dimension() + problem.observationModel().size();
    double matrices =
        needsTrajectories(problem) ? TRAJECTORIES_PER_BLOCK + 12.0 * problem.typical().legs() : 0;
    return 8 * (5 * joint * joint + matrices * problem.dimension() * problem.dimension());
  }

  /** The trace of the bound after each cycle; NaN from where a true trajectory blows up. */
  public static double[] traces(TrueModel course, Problem problem, Workspace workspace) {
    double[] traces = Vectors.filled(course.cycles(), Double.NaN);
    Covariance bound = course.prior().variance();
    double[][] states = {};
    try {
      for (int first = 1, end; first <= course.cycles(); first = end) {
        end = windowEnd(course, first);
        List<FisherInformation> window = Collections.nCopies(end - first, FisherInformation.NONE);
        if (needsTrajectories(problem)) {
          Walk walk = walk(course, states, first, end, workspace);
          states = walk.states;
          window = walk.cycles;
        }
        for (int cycle = first; cycle < end; cycle++) {
          FisherInformation expected = window.get(cycle - first);
          bound = predict(bound, course.transition(cycle), expected);
          bound = observe(bound, course.observationModel(cycle), expected);
          traces[cycle - 1] = Vectors.sum(bound.variances());
        }
      }
    } catch (DivergenceException e) {
      return traces;
    }
    return traces;
  }

  private static int windowEnd(TrueModel course, int first) {
    double size = 0;
    double square = Math.pow(course.prior().mean().length, 2);
    int end = first;
    while (end <= course.cycles() && size < WINDOW) {
      size += (2.0 * course.transition(end++).legs() + 1) * square;
    }
    return end;
  }

  /** Where some trajectories ended, and their expectations in each cycle on the way. */
  private record Walk(double[][] states, List<FisherInformation> cycles) implements Serializable {
    Walk merge(Walk other) {
      Shares shares = Shares.of(states.length, other.states.length);
      List<FisherInformation> merged = new ArrayList<>();
      for (int k = 0; k < cycles.size(); k++) {
        merged.add(cycles.get(k).merge(other.cycles.get(k), shares, states[0].length));
      }
      return new Walk(Rows.stack(states, other.states), merged);
    }
  }

  private static Walk walk(
      TrueModel course, double[][] from, int first, int end, Workspace workspace) {
    Split split = Split.bySize(course.trajectories(), TRAJECTORIES_PER_BLOCK);
    return workspace
        .create(
            split.count(),
            block -> {
              int base = split.start(block);
              double[][] states = new double[split.size(block)][];
              Arrays.setAll(
                  states,
                  t ->
                      first == 1
                          ? course.prior().draw(course.truthStream(base + t, 0))
                          : from[base + t].clone());
              List<FisherInformation> cycles = new ArrayList<>();
              for (int cycle = first; cycle < end; cycle++) {
                cycles.add(FisherInformation.advance(course, cycle, base, states));
              }
              return new Walk(states, cycles);
            })
        .reduce((block, walk) -> walk, Walk::merge);
  }

  private static Covariance predict(
      Covariance bound, Transition transition, FisherInformation expected) {
    int n = bound.size();
    if (FisherInformation.isLinear(transition)) {
      return KalmanFilter.forecast(new Normal(new double[n], bound), transition).variance();
    }
    Covariance result = bound;
    for (int leg = 0; leg < transition.legs(); leg++) {
      double[][] root = inform(result, expected.scatter(leg, n)).root().dense();
      double[][] moved =
          transition.noise().root().times(LinearMap.of(expected.jacobian(leg, n)).times(root));
      result = new GivensRoot(transition.noise(), n).absorbColumns(moved).covariance();
    }
    return result;
  }

  private static Covariance observe(
      Covariance bound, ObservationModel observationModel, FisherInformation expected) {
    return observationModel.isLinear()
        ? condition(bound, observationModel.matrix(), observationModel.noise())
        : inform(bound, expected.information(bound.size()));
  }

  /** (P⁻¹ + M)⁻¹, as the effect of seeing Wx with unit noise, where M = WᵀW. */
  private static Covariance inform(Covariance bound, double[][] information) {
    double[][] root = Covariance.computed(information).root().dense();
    return condition(
        bound, LinearMap.of(Rows.transpose(root)), Covariance.isotropic(root.length, 1));
  }

  private static Covariance condition(Covariance bound, LinearMap view, Covariance noise) {
    return Conditioning.of(bound.root().dense(), view, noise).posterior();
  }
}
