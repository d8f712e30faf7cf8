package org.spindrift.model.external;

import java.io.IOException;
import java.io.ObjectInputStream;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.spindrift.api.model.Adjoint;
import org.spindrift.api.model.ContinuousModel;
import org.spindrift.api.model.DiscreteModel;
import org.spindrift.api.model.Parameters;
import org.spindrift.api.model.Tangent;
import org.spindrift.api.model.UserModel;
import org.spindrift.io.files.Location;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.ArrayKeys;
import org.spindrift.model.MapDynamics;
import org.spindrift.model.ModelContext;
import org.spindrift.model.ModelException;
import org.spindrift.model.ModelKeys;
import org.spindrift.model.ModelSetup;
import org.spindrift.model.VectorField;
import org.spindrift.settings.Key;
import org.spindrift.settings.Kind;
import org.spindrift.settings.Section;
import org.spindrift.settings.Spelling;
import org.spindrift.settings.TextValues;

/**
 * A user's class with given parameters, as its function f and f's derivatives. Each thread has its
 * own instance.
 */
public final class JavaModel implements VectorField {
  public static final Kind<ModelContext, ModelSetup> KIND =
      new Kind<>(
          "java",
          "a class of your own, against org.spindrift.api.model",
          Key.join(
              ModelKeys.ODE,
              Key.required("class", "the class's name, with its package"),
              Key.optional("jar", "the class path", "its jar: a path from this file, or a URI"),
              Key.optional("parameters", "none", "numbers, lists or texts for its constructor"),
              Key.of("dt", "1", "the time that one step takes; required for a ContinuousModel")),
          JavaModel::read);

  static final String PARAMETERS = "parameters.";

  private final ModelClass type;
  private final Map<String, Object> values;
  private final Set<String> asked;
  private final int dimension;
  private final boolean isContinuous;

  /**
   * Shared with the models that {@link #withParameter} makes, of which there may be one for each
   * particle.
   */
  @SuppressWarnings("ThreadLocalUsage") // A static one would keep models past their run.
  private transient ThreadLocal<Instance> instances = new ThreadLocal<>();

  /** Holds the values and not the JavaModel, or a thread would keep the ThreadLocal alive. */
  private record Instance(Map<String, Object> values, UserModel model) {}

  private JavaModel(
      ModelClass type,
      Map<String, Object> values,
      Set<String> asked,
      int dimension,
      boolean isContinuous) {
    this.type = type;
    this.values = Map.copyOf(values);
    this.asked = Set.copyOf(asked);
    this.dimension = dimension;
    this.isContinuous = isContinuous;
  }

  private static ModelSetup read(Section model, ModelContext context) {
    ModelClass type =
        new ModelClass(model.text("class"), model.has("jar") ? jar(model, context) : null);
    Section parameters = model.child("parameters");
    Map<String, Object> values = new HashMap<>();
    for (String name : parameters.names()) {
      values.put(
          name,
          parameters.isList(name)
              ? Arrays.stream(new ArrayKeys(parameters).list(name)).boxed().toList()
              : parameters.text(name));
    }
    JavaModel loaded;
    try {
      loaded = JavaModel.of(type, values);
    } catch (IllegalArgumentException e) {
      throw model.error("class", String.valueOf(e.getMessage()));
    }
    if (loaded.dimension() < 1 || loaded.dimension() > ModelKeys.MAX_COMPONENTS) {
      throw model.error(
          "class",
          "has dimension() %s; it must be from 1 to %s"
              .formatted(loaded.dimension(), ModelKeys.MAX_COMPONENTS));
    }
    requireRead(parameters, loaded.asked.stream().sorted().toList());
    if (loaded.isContinuous) {
      if (!model.has("dt")) {
        throw model.error("dt", "is missing; add the step with which to integrate the rates");
      }
      return ModelKeys.ode(model, loaded);
    }
    if (model.has("integrator")) {
      throw model.error("integrator", "has no use for a DiscreteModel; remove it");
    }
    return ModelKeys.stepped(model, new MapDynamics(loaded));
  }

  private static void requireRead(Section parameters, List<String> asked) {
    for (String name : parameters.names()) {
      if (!asked.contains(name)) {
        throw parameters.error(
            name,
            "is not read by the model's constructor; "
                + (asked.isEmpty() ? "remove it" : Spelling.advice(name, asked)));
      }
    }
  }

  private static ModelJar jar(Section model, ModelContext context) {
    String name = model.text("jar");
    try {
      return context.cached(
          ModelJar.class,
          name,
          () -> ModelJar.read(name, Location.of(context.experimentFile()).sibling(name)));
    } catch (IllegalArgumentException e) {
      throw model.error("jar", String.valueOf(e.getMessage()));
    }
  }

  /** Makes a first instance. Errors are as in {@link ModelClass}. */
  private static JavaModel of(ModelClass type, Map<String, Object> values) {
    Parameters parameters = Parameters.of(values);
    UserModel model = type.newInstance(parameters);
    try {
      int dimension = model.dimension();
      return new JavaModel(
          type, values, parameters.asked(), dimension, model instanceof ContinuousModel);
    } catch (RuntimeException | LinkageError e) {
      throw new IllegalArgumentException("fails in dimension(): " + type.describe(e), e);
    }
  }

  private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
    in.defaultReadObject();
    instances = new ThreadLocal<>();
  }

  private UserModel model() {
    Instance last = instances.get();
    if (last == null || !last.values.equals(values)) {
      last = new Instance(values, newInstance());
      instances.set(last);
    }
    return last.model;
  }

  private UserModel newInstance() {
    try {
      return type.newInstance(Parameters.of(values));
    } catch (IllegalArgumentException e) {
      throw ModelException.of(
          "the model could not be made",
          "model.class " + e.getMessage(),
          ModelException.UNKNOWN,
          Double.NaN);
    }
  }

  ModelClass type() {
    return type;
  }

  @Override
  public int dimension() {
    return dimension;
  }

  /** A guess. A map is taken to cost as much as a Runge-Kutta step of a simple equation. */
  @Override
  public double operations() {
    return (isContinuous ? 3.0 : 29.0) * dimension;
  }

  @Override
  public Optional<VectorField> withParameter(String key, double value) {
    String name = key.startsWith(PARAMETERS) ? key.substring(PARAMETERS.length()) : "";
    if (!asked.contains(name)
        || Double.isNaN(TextValues.number(values.getOrDefault(name, 0).toString()))) {
      return Optional.empty();
    }
    Map<String, Object> changed = new HashMap<>(values);
    changed.put(name, value);
    JavaModel other = new JavaModel(type, changed, asked, dimension, isContinuous);
    other.instances = instances;
    return Optional.of(other);
  }

  @Override
  public void rates(double[] state, double time, double[] result) {
    UserModel model = model();
    Arrays.fill(result, 0);
    try {
      call(model, state, time, result);
    } catch (Exception | LinkageError | AssertionError | StackOverflowError e) {
      throw failure(e, 0, time);
    }
  }

  private static void call(UserModel model, double[] state, double time, double[] result) {
    if (model instanceof ContinuousModel continuous) {
      continuous.rates(state, time, result);
    } else {
      ((DiscreteModel) model).next(state, time, result);
    }
  }

  @Override
  public void rates(double[][] states, double time, double[][] results) {
    UserModel model = model();
    for (double[] row : results) {
      Arrays.fill(row, 0);
    }
    try {
      if (model instanceof ContinuousModel continuous) {
        continuous.bulkRates(states, time, results);
      } else {
        ((DiscreteModel) model).bulkNext(states, time, results);
      }
    } catch (Exception | LinkageError | AssertionError | StackOverflowError e) {
      throw failure(e, failingMember(model, states, time), time);
    }
  }

  /** The first member that fails on its own, if any does. */
  private static int failingMember(UserModel model, double[][] states, double time) {
    for (int member = 0; member < states[0].length; member++) {
      try {
        call(model, Rows.column(states, member), time, new double[states.length]);
      } catch (Exception | LinkageError | AssertionError | StackOverflowError e) {
        return member;
      }
    }
    return ModelException.UNKNOWN;
  }

  @Override
  public void tangent(double[] state, double time, double[][] perturbations, double[][] results) {
    if (!(model() instanceof Tangent model)) {
      jacobian(state, time).tangent(perturbations, results);
      return;
    }

    double[] change = new double[dimension];
    double[] result = new double[dimension];
    for (int column = 0; column < perturbations[0].length; column++) {
      for (int i = 0; i < dimension; i++) {
        change[i] = perturbations[i][column];
      }
      multiply(model, state, time, change, result);
      for (int i = 0; i < dimension; i++) {
        results[i][column] = result[i];
      }
    }
  }

  @Override
  public void adjoint(double[] state, double time, double[] gradient, double[] result) {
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
      jacobian(state, time).adjoint(gradient, result);
    }
  }

  private void multiply(
      Tangent product, double[] state, double time, double[] vector, double[] result) {
    Arrays.fill(result, 0);
    try {
      product.tangent(state, time, vector, result);
    } catch (Exception | LinkageError | AssertionError | StackOverflowError e) {
      throw failure(e, ModelException.UNKNOWN, time).withSubject("its derivatives");
    }
  }

  private NumericalJacobian jacobian(double[] state, double time) {
    return new NumericalJacobian(
        states -> {
          double[][] results = Rows.zeros(dimension, states[0].length);
          try {
            rates(states, time, results);
          } catch (ModelException e) {
            throw e.withSubject("a finite difference");
          }
          return results;
        },
        state);
  }

  /** The user's exception is not kept as the cause, since the driver may be unable to load it. */
  private ModelException failure(Throwable thrown, int member, double time) {
    String problem = "the model " + type.name() + " failed";
    String detail = "it threw " + type.describe(thrown);
    ModelException failure = ModelException.of(problem, detail, member, time);
    failure.setStackTrace(thrown.getStackTrace());
    return failure;
  }
}
