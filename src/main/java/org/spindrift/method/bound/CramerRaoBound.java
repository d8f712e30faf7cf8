package org.spindrift.method.bound;

import static org.spindrift.method.bound.FisherInformation.matrix;

import java.io.Serializable;
import java.util.ArrayList;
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
import org.spindrift.math.random.RandomStream;
import org.spindrift.math.statistics.Normal;
import org.spindrift.math.statistics.Shares;
import org.spindrift.method.Problem;
import org.spindrift.method.kalman.KalmanFilter;
import org.spindrift.model.Transition;
import org.spindrift.observation.ObservationModel;

/**
 * The posterior Cramér-Rao bound, by the recursion of Tichavský, Muravchik and Nehorai (1998) for
 * the Fisher information J. It is computed as the bound P = J⁻¹ itself.
 *
 * <p>With F̄ = E[F] and Δ = E[(F − F̄)ᵀQ⁻¹(F − F̄)], Woodbury's identity turns their prediction J′
 * = Q⁻¹ − Q⁻¹F̄(J + E[FᵀQ⁻¹F])⁻¹F̄ᵀQ⁻¹ into P′ = Q + F̄(J + Δ)⁻¹F̄ᵀ. That subtracts nothing, allows
 * a singular prior, and for a linear model (Δ = 0) is the Kalman forecast, whatever Q is.
 *
 * <p>A clipped state has no density. So with bounds the recursion is for the state z before it is
 * clipped, and the van Trees inequality for the function clip(z) gives the bound D̄PD̄, where D̄ is
 * that function's mean Jacobian (Gill and Levit 1995).
 */
public final class CramerRaoBound {
  /** The truths are simulated in windows of cycles, whose expectations fit in this many doubles. */
  private static final int MAX_WINDOW_DOUBLES = 1 << 21;

  private static final int TRAJECTORIES_PER_BLOCK = 16;

  private CramerRaoBound() {}

  /** For a linear problem the bound is the Kalman covariance, which needs no truths. */
  public static boolean needsTrajectories(Problem problem) {
    return !problem.model().isLinear() || !problem.observationModel().isLinear();
  }

  public static Optional<String> refusal(Problem problem) {
    if (!problem.typical().dynamics().hasDerivatives()) {
      return Optional.of("needs a model with derivatives");
    }
    if (!problem.model().isLinear() && problem.typical().noise().isSingular()) {
      return Optional.of("needs a positive definite model.noise when the model is not linear");
    }
    if (!problem.model().bounds().isEmpty() && problem.observationModel().noise().isSingular()) {
      return Optional.of("needs a positive definite sensor variance when the model has bounds");
    }
    return !problem.observationModel().isLinear() && problem.observationModel().noise().isSingular()
        ? Optional.of("needs a positive definite sensor variance when the sensor is not linear")
        : Optional.empty();
  }

  /** The memory that one JVM needs. */
  public static double bytes(Problem problem) {
    double joint = (double) problem.dimension() + problem.observationModel().size();
    double matrices =
        needsTrajectories(problem)
            ? TRAJECTORIES_PER_BLOCK + 12.0 * problem.typical().subintervals()
            : 0;
    return 8 * (5 * joint * joint + matrices * problem.dimension() * problem.dimension());
  }

  /** The trace of the bound after each cycle; NaN from where a true trajectory blows up. */
  public static double[] traces(TrueModel truth, Problem problem, Workspace workspace) {
    double[] traces = Vectors.filled(truth.cycles(), Double.NaN);
    Covariance bound = truth.prior().variance();
    double[][] states = {};
    try {
      for (int first = 1, end; first <= truth.cycles(); first = end) {
        end = windowEnd(truth, first);
        List<FisherInformation> window = Collections.nCopies(end - first, FisherInformation.NONE);
        if (needsTrajectories(problem)) {
          TruthWindow simulated = simulate(truth, states, first, end, workspace);
          states = simulated.states;
          window = simulated.cycles;
        }
        for (int cycle = first; cycle < end; cycle++) {
          FisherInformation expected = window.get(cycle - first);
          bound = predict(bound, truth.transition(cycle), expected);
          ObservationModel sensors = truth.observationModel(cycle);
          bound =
              expected.informations().length == 0
                  ? Conditioning.of(bound.root().dense(), sensors.matrix(), sensors.noise())
                      .posterior()
                  : addInformation(bound, matrix(expected.informations(), 0, bound.size()));
          double[] variances = bound.variances();
          for (int i = 0; i < expected.unclipped().length; i++) {
            variances[i] *= expected.unclipped()[i] * expected.unclipped()[i];
          }
          traces[cycle - 1] = Vectors.sum(variances);
        }
      }
    } catch (DivergenceException e) {
      return traces;
    }
    return traces;
  }

  private static int windowEnd(TrueModel truth, int first) {
    double size = 0;
    double square = Math.pow(truth.prior().mean().length, 2);
    int end = first;
    while (end <= truth.cycles() && size < MAX_WINDOW_DOUBLES) {
      size += (2.0 * truth.transition(end++).subintervals() + 1) * square;
    }
    return end;
  }

  /** Some true states at a window's end, and the expectations over them in each of its cycles. */
  private record TruthWindow(double[][] states, List<FisherInformation> cycles)
      implements Serializable {
    TruthWindow merge(TruthWindow other) {
      Shares shares = Shares.of(states.length, other.states.length);
      List<FisherInformation> merged = new ArrayList<>();
      for (int k = 0; k < cycles.size(); k++) {
        merged.add(cycles.get(k).merge(other.cycles.get(k), shares, states[0].length));
      }
      return new TruthWindow(Rows.stack(states, other.states), merged);
    }
  }

  private static TruthWindow simulate(
      TrueModel truth, double[][] from, int first, int end, Workspace workspace) {
    Split split = Split.bySize(truth.trajectories(), TRAJECTORIES_PER_BLOCK);
    return workspace
        .create(
            split.count(),
            block -> {
              int offset = split.start(block);
              double[][] states = new double[split.size(block)][];
              for (int t = 0; t < states.length; t++) {
                RandomStream start = truth.truthStream(offset + t, 0);
                states[t] = first == 1 ? truth.prior().draw(start) : from[offset + t].clone();
              }
              List<FisherInformation> cycles = new ArrayList<>();
              for (int cycle = first; cycle < end; cycle++) {
                cycles.add(FisherInformation.advance(truth, cycle, offset, states));
              }
              return new TruthWindow(states, cycles);
            })
        .reduce((block, simulated) -> simulated, TruthWindow::merge);
  }

  private static Covariance predict(
      Covariance bound, Transition transition, FisherInformation expected) {
    int n = bound.size();
    if (FisherInformation.isLinear(transition)) {
      return KalmanFilter.forecast(new Normal(new double[n], bound), transition).variance();
    }
    Covariance result = bound;
    for (int subinterval = 0; subinterval < transition.subintervals(); subinterval++) {
      double[][] root =
          addInformation(result, matrix(expected.scatters(), subinterval, n)).root().dense();
      LinearMap jacobian = LinearMap.of(matrix(expected.jacobians(), subinterval, n));
      double[][] moved = transition.noise().root().times(jacobian.times(root));
      result = new GivensRoot(transition.noise(), n).absorbColumns(moved).covariance();
    }
    return result;
  }

  /** (P⁻¹ + M)⁻¹, as an observation of Wx with unit noise, where M = WᵀW. */
  private static Covariance addInformation(Covariance bound, double[][] information) {
    LinearMap w = LinearMap.of(Rows.transpose(Covariance.computed(information).root().dense()));
    return Conditioning.of(bound.root().dense(), w, Covariance.isotropic(w.rows(), 1)).posterior();
  }
}
