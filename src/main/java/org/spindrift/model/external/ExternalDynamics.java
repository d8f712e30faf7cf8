package org.spindrift.model.external;

import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.spindrift.math.kernel.Rows;
import org.spindrift.model.Dynamics;
import org.spindrift.model.ModelException;

/**
 * A map whose steps a user's program takes, a whole stretch in each request.
 *
 * @param timeout the seconds that one request may take
 * @param hasDerivatives whether the user trusts finite differences of the program
 */
public record ExternalDynamics(
    Program program,
    int dimension,
    double dt,
    SortedMap<String, Double> parameters,
    double timeout,
    boolean hasDerivatives)
    implements Dynamics {
  @Override
  public boolean isLinear() {
    return false;
  }

  /** A guess, high for the sake of the text that each number becomes. */
  @Override
  public double operations() {
    return 1000.0 * dimension;
  }

  @Override
  public Stepper stepper(Layout layout) {
    return new Stepper() {
      @Override
      public void step(double[][] rows, double time) {
        walk(rows, time, dt, 0, 1);
      }

      @Override
      public void walk(double[][] rows, double start, double step, int first, int steps) {
        if (steps == 0 || rows[0].length == 0) {
          return;
        }
        double time = start + first * step;
        if (layout == Layout.MEMBERS) {
          advanceMembers(rows, time, steps);
          return;
        }
        double[] state = rows[rows.length - 1];
        if (layout == Layout.TANGENT) {
          differences(state, time, steps).tangent(Rows.copy(rows), rows);
        }
        System.arraycopy(ask(new double[][] {state}, time, steps)[0], 0, state, 0, dimension);
      }
    };
  }

  private double[][] ask(double[][] states, double time, int steps) {
    return ProcessPool.ask(program, new StepRequest(states, steps, time, dt, parameters), timeout);
  }

  private void advanceMembers(double[][] rows, double time, int steps) {
    double[][] states = ask(Rows.transpose(rows), time, steps);
    for (int i = 0; i < dimension; i++) {
      for (int member = 0; member < states.length; member++) {
        rows[i][member] = states[member][i];
      }
    }
  }

  private NumericalJacobian differences(double[] state, double time, int steps) {
    return new NumericalJacobian(
        probes -> {
          try {
            advanceMembers(probes, time, steps);
          } catch (ModelException e) {
            throw e.about("a finite difference");
          }
          return probes;
        },
        state);
  }

  @Override
  public Dynamics.Adjoint adjoint() {
    return (state, time, gradient) ->
        differences(state, time, 1).adjoint(gradient.clone(), gradient);
  }

  @Override
  public Optional<Dynamics> with(String key, double value) {
    return parameters.keySet().stream()
        .filter(name -> key.equals(JavaFunction.PARAMETERS + name))
        .findFirst()
        .map(
            name -> {
              SortedMap<String, Double> changed = new TreeMap<>(parameters);
              changed.put(name, value);
              return new ExternalDynamics(program, dimension, dt, changed, timeout, hasDerivatives);
            });
  }
}
