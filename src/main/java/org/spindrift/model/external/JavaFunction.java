package org.spindrift.model.external;

import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.spindrift.api.model.Adjoint;
import org.spindrift.api.model.ContinuousModel;
import org.spindrift.api.model.DiscreteModel;
import org.spindrift.api.model.Parameters;
import org.spindrift.api.model.Tangent;
import org.spindrift.api.model.UserModel;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.model.ModelException;
import org.spindrift.settings.TextValues;

/**
 * The f of a user's class with given parameters, and its derivatives. Each thread has its own
 * instance.
 */
public final class JavaFunction implements Serializable {
  static final String PARAMETERS = "parameters.";

  private final ModelClass type;
  private final Map<String, Object> values;
  private final Set<String> asked;
  private final int dimension;

  /**
   * Shared with the functions that {@link #with} makes, of which there may be one for each
   * particle.
   */
  @SuppressWarnings("ThreadLocalUsage") // A static one would keep models past their run.
  private transient ThreadLocal<Instance> instances = new ThreadLocal<>();

  /** It names its maker by the values, so that the thread does not keep the ThreadLocal alive. */
  private record Instance(Map<String, Object> values, UserModel model) {}

  private JavaFunction(
      ModelClass type, Map<String, Object> values, Set<String> asked, int dimension) {
    this.type = type;
    this.values = Map.copyOf(values);
    this.asked = Set.copyOf(asked);
    this.dimension = dimension;
  }

  /** Makes a first instance. A refusal is as in {@link ModelClass}. */
  public static JavaFunction of(ModelClass type, Map<String, Object> values) {
    Parameters parameters = Parameters.of(values);
    UserModel model = type.make(parameters);
    try {
      int dimension = model.dimension();
      return new JavaFunction(type, values, parameters.asked(), dimension);
    } catch (RuntimeException | LinkageError e) {
      throw new IllegalArgumentException("fails in dimension(): " + type.describe(e), e);
    }
  }

  /** The parameters that the constructor reads, whether they are set or not. */
  public Set<String> asked() {
    return asked;
  }

  public boolean isContinuous() {
    return model() instanceof ContinuousModel;
  }

  private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
    in.defaultReadObject();
    instances = new ThreadLocal<>();
  }

  private UserModel model() {
    Instance last = instances.get();
    if (last == null || !last.values.equals(values)) {
      last = new Instance(values, make());
      instances.set(last);
    }
    return last.model;
  }

  private UserModel make() {
    try {
      return type.make(Parameters.of(values));
    } catch (IllegalArgumentException e) {
      throw ModelException.of(
          "the model could not be made", "model.class " + e.getMessage(), Double.NaN);
    }
  }

  ModelClass type() {
    return type;
  }

  public int dimension() {
    return dimension;
  }

  Optional<JavaFunction> with(String key, double value) {
    String name = key.startsWith(PARAMETERS) ? key.substring(PARAMETERS.length()) : "";
    if (!asked.contains(name)
        || Double.isNaN(TextValues.number(values.getOrDefault(name, 0).toString()))) {
      return Optional.empty();
    }
    Map<String, Object> changed = new HashMap<>(values);
    changed.put(name, value);
    JavaFunction other = new JavaFunction(type, changed, asked, dimension);
    other.instances = instances;
    return Optional.of(other);
  }

  void apply(double[] state, double time, double[] result) {
    UserModel model = model();
    Arrays.fill(result, 0);
    try {
      call(model, state, time, result);
    } catch (Exception | LinkageError | AssertionError | StackOverflowError e) {
      throw failure(e, 0, time);
    }
  }

  private static void call(UserModel model, double[] state, double time, double[] result) {
    if (model instanceof ContinuousModel flow) {
      flow.rates(state, time, result);
    } else {
      ((DiscreteModel) model).next(state, time, result);
    }
  }

  void apply(double[][] states, double time, double[][] results) {
    UserModel model = model();
    for (double[] row : results) {
      Arrays.fill(row, 0);
    }
    try {
      if (model instanceof ContinuousModel flow) {
        flow.bulkRates(states, time, results);
      } else {
        ((DiscreteModel) model).bulkNext(states, time, results);
      }
    } catch (Exception | LinkageError | AssertionError | StackOverflowError e) {
      throw failure(e, culprit(model, states, time), time);
    }
  }

  /** The first member that fails on its own, or -1. */
  private static int culprit(UserModel model, double[][] states, double time) {
    double[] state = new double[states.length];
    for (int member = 0; member < states[0].length; member++) {
      for (int i = 0; i < state.length; i++) {
        state[i] = states[i][member];
      }
      try {
        call(model, state, time, new double[state.length]);
      } catch (Exception | LinkageError | AssertionError | StackOverflowError e) {
        return member;
      }
    }
    return -1;
  }

  /** Sets the first rows of {@code results} to the Jacobian times those of {@code changes}. */
  void tangent(double[] state, double time, double[][] changes, double[][] results) {
    if (!(model() instanceof Tangent model)) {
      differences(state, time).tangent(changes, results);
      return;
    }
    double[] change = new double[dimension];
    double[] result = new double[dimension];
    for (int column = 0; column < changes[0].length; column++) {
      for (int i = 0; i < dimension; i++) {
        change[i] = changes[i][column];
      }
      multiply(model, state, time, change, result);
      for (int i = 0; i < dimension; i++) {
        results[i][column] = result[i];
      }
    }
  }

  void adjoint(double[] state, double time, double[] gradient, double[] result) {
    UserModel model = model();
    if (model instanceof Adjoint exact) {
      multiply(exact::adjoint, state, time, gradient, result);
    } else if (model instanceof Tangent exact) {
      double[] unit = new double[dimension];
      double[] column = new double[dimension];
      for (int i = 0; i < dimension; i++) {
        unit[i] = 1;
        multiply(exact, state, time, unit, column);
        result[i] = Vectors.dot(column, gradient);
        unit[i] = 0;
      }
    } else {
      differences(state, time).adjoint(gradient, result);
    }
  }

  private void multiply(
      Tangent product, double[] state, double time, double[] vector, double[] result) {
    Arrays.fill(result, 0);
    try {
      product.tangent(state, time, vector, result);
    } catch (Exception | LinkageError | AssertionError | StackOverflowError e) {
      throw failure(e, -1, time).about("its derivatives");
    }
  }

  private NumericalJacobian differences(double[] state, double time) {
    return new NumericalJacobian(
        states -> {
          double[][] results = Rows.zeros(dimension, states[0].length);
          try {
            apply(states, time, results);
          } catch (ModelException e) {
            throw e.about("a finite difference");
          }
          return results;
        },
        state);
  }

  /** The user's exception is not kept as the cause, since the driver may be unable to load it. */
  private ModelException failure(Throwable thrown, int member, double time) {
    String fault = "the model " + type.name() + " failed";
    String evidence = "it threw " + type.describe(thrown);
    ModelException failure =
        member < 0
            ? ModelException.of(fault, evidence, time)
            : ModelException.ofMember(fault, evidence, member, time);
    failure.setStackTrace(thrown.getStackTrace());
    return failure;
  }
}
