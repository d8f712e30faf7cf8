package org.spindrift.method.bound;

import java.io.Serializable;
import java.util.Arrays;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.random.RandomStream;
import org.spindrift.math.statistics.Shares;
import org.spindrift.model.BoundedDynamics;
import org.spindrift.model.Bounds;
import org.spindrift.model.Dynamics;
import org.spindrift.model.Transition;
import org.spindrift.observation.ObservationModel;

/**
 * The expectations that the bound needs in one cycle, as means over true trajectories. Each array
 * holds consecutive n × n matrices, row by row, and is empty where the model or the sensor is
 * linear.
 *
 * @param jacobians for each subinterval, the mean of G = Q^−½ F
 * @param scatters for each subinterval, the mean of (G − Ḡ)ᵀ(G − Ḡ)
 * @param informations the mean Fisher information of the observation
 * @param unclipped for each component, the share of the truths within its bounds; empty without any
 */
record FisherInformation(
    double[] jacobians, double[] scatters, double[] informations, double[] unclipped)
    implements Serializable {
  static final FisherInformation NONE =
      new FisherInformation(new double[0], new double[0], new double[0], new double[0]);

  /** A transition without steps is the identity, and has no noise to whiten a Jacobian by. */
  static boolean isLinear(Transition transition) {
    return transition.dynamics().isLinear() || transition.stepsPerSubinterval() == 0;
  }

  /**
   * Moves the true {@code states} through one cycle, and returns the means over them. The states
   * are left unclipped, and both the model and the sensors see them through the bounds.
   */
  static FisherInformation advance(
      TrueModel truth, int cycle, int firstTrajectory, double[][] states) {
    Transition transition = truth.transition(cycle);
    ObservationModel observationModel = truth.observationModel(cycle);
    int n = states[0].length;
    boolean isLinear = isLinear(transition);
    double[] zeros = new double[isLinear ? 0 : transition.subintervals() * n * n];
    Bounds bounds = transition.bounds();
    double[] observed = new double[observationModel.isLinear() && bounds.isEmpty() ? 0 : n * n];
    double[] unclipped = new double[bounds.isEmpty() ? 0 : n];
    FisherInformation means = new FisherInformation(zeros, zeros.clone(), observed, unclipped);
    RandomStream[] streams = new RandomStream[states.length];
    Arrays.setAll(streams, t -> truth.truthStream(firstTrajectory + t, cycle));
    if (!isLinear) {
      means.linearise(transition, states, streams);
    } else if (bounds.isEmpty()) {
      for (int t = 0; t < states.length; t++) {
        transition.advance(states[t], streams[t]);
      }
    }
    for (int t = 0; t < states.length && observed.length > 0; t++) {
      for (double[] row : observationModel.informationRoot(bounds.clipped(states[t]))) {
        bounds.pullBack(states[t], row);
        addOuter(observed, 0, 1.0 / states.length, row);
      }
      double[] slopes = Vectors.filled(unclipped.length, 1);
      bounds.pullBack(states[t], slopes);
      Vectors.addScaled(unclipped, 1.0 / states.length, slopes);
    }
    return means;
  }

  private void linearise(Transition transition, double[][] states, RandomStream[] streams) {
    int n = states[0].length;
    double weight = 1.0 / states.length;
    Dynamics.Stepper tangent =
        transition.dynamics() instanceof BoundedDynamics bounded
            ? bounded.stepperWithUnclippedEnd(Dynamics.Layout.TANGENT)
            : transition.dynamics().stepper(Dynamics.Layout.TANGENT);
    // Row i holds row i of every trajectory's Jacobian, so that one pass whitens them all.
    double[][] stacked = Rows.zeros(n, n * states.length);
    double[][] rows = Rows.zeros(n + 1, n);
    double[] deviation = new double[n];
    for (int subinterval = 0; subinterval < transition.subintervals(); subinterval++) {
      for (int t = 0; t < states.length; t++) {
        for (int i = 0; i < n; i++) {
          Arrays.fill(rows[i], 0);
          rows[i][i] = 1;
        }
        rows[n] = states[t];
        transition.integrate(tangent, rows, subinterval);
        transition.noise().perturb(states[t], streams[t]);
        for (int i = 0; i < n; i++) {
          System.arraycopy(rows[i], 0, stacked[i], t * n, n);
        }
      }
      transition.noise().whiten(stacked);
      for (int i = 0; i < n; i++) {
        int at = (subinterval * n + i) * n;
        for (int t = 0; t < states.length; t++) {
          for (int j = 0; j < n; j++) {
            jacobians[at + j] += weight * stacked[i][t * n + j];
          }
        }
        for (int t = 0; t < states.length; t++) {
          for (int j = 0; j < n; j++) {
            deviation[j] = stacked[i][t * n + j] - jacobians[at + j];
          }
          addOuter(scatters, subinterval * n * n, weight, deviation);
        }
      }
    }
  }

  private static void addOuter(double[] matrices, int at, double factor, double[] vector) {
    int n = vector.length;
    for (int i = 0; i < n; i++) {
      double scaled = factor * vector[i];
      for (int j = 0; j < n; j++) {
        matrices[at + i * n + j] += scaled * vector[j];
      }
    }
  }

  /** Pools two sets of trajectories; the scatter gains the difference between their means. */
  FisherInformation merge(FisherInformation other, Shares shares, int n) {
    double[] merged = shares.mix(scatters, other.scatters);
    for (int at = 0; at < jacobians.length; at += n) {
      double[] step = Arrays.copyOfRange(other.jacobians, at, at + n);
      Vectors.addScaled(step, -1, Arrays.copyOfRange(jacobians, at, at + n));
      addOuter(merged, at - at % (n * n), shares.first() * shares.second(), step);
    }
    return new FisherInformation(
        shares.mix(jacobians, other.jacobians),
        merged,
        shares.mix(informations, other.informations),
        shares.mix(unclipped, other.unclipped));
  }

  /** One of the consecutive matrices in a component. */
  static double[][] matrix(double[] matrices, int index, int n) {
    double[][] rows = new double[n][];
    Arrays.setAll(
        rows, i -> Arrays.copyOfRange(matrices, (index * n + i) * n, (index * n + i + 1) * n));
    return rows;
  }
}
