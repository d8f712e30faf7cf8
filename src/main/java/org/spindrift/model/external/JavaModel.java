package org.spindrift.model.external;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.spindrift.api.model.Adjoint;
import org.spindrift.api.model.ContinuousModel;
import org.spindrift.api.model.DiscreteModel;
import org.spindrift.api.model.Parameters;
import org.spindrift.api.model.Tangent;
import org.spindrift.api.model.UserModel;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.ArrayKeys;
import org.spindrift.model.Bounds;
import org.spindrift.model.FieldDynamics;
import org.spindrift.model.Integrator;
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
 * A user's class with given parameters, as its function f and f's derivatives.
 *
 * @param asked the parameters that its constructor reads
 */
public record JavaModel(
    ModelClass type,
    Map<String, Object> values,
    Set<String> asked,
    int dimension,
    boolean isContinuous,
    Bounds bounds)
    implements VectorField {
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

  private static ModelSetup read(Section model, ModelContext context) {
    Supplier<ModelJar> reader = () -> ModelJar.read(model, context);
    ModelJar jar =
        model.has("jar") ? context.cached(ModelJar.class, model.text("jar"), reader) : null;
    JavaModel field = load(model, new ModelClass(model.text("class"), jar));
    if (field.isContinuous) {
      model.require(
          model.has("dt"), "dt", "is missing; add the step with which to integrate the rates");
      return ModelKeys.ode(model, field);
    }
    model.forbid(List.of("integrator"), "has no use for a DiscreteModel; remove it");
    return ModelKeys.stepped(
        model, new FieldDynamics(field, Integrator.NONE, model.positive("dt")));
  }

  /** Makes a first instance, to learn its dimension and which parameters it reads. */
  private static JavaModel load(Section model, ModelClass type) {
    Section given = model.child("parameters");
    Map<String, Object> values = new HashMap<>();
    for (String name : given.names()) {
      values.put(
          name,
          given.isList(name)
              ? Arrays.stream(new ArrayKeys(given).list(name)).boxed().toList()
              : given.text(name));
    }
    Parameters parameters = Parameters.of(values);
    UserModel first = type.newInstance(parameters, problem -> model.error("class", problem));
    int dimension;
    try {
      dimension = first.dimension();
    } catch (RuntimeException | LinkageError e) {
      throw model.error("class", "fails in dimension(): " + type.describe(e));
    }
    int max = ModelKeys.MAX_COMPONENTS;
    String complaint = "has dimension() %s; it must be from 1 to %s";
    model.require(dimension >= 1 && dimension <= max, "class", complaint, dimension, max);
    List<String> asked = parameters.asked().stream().sorted().toList();
    for (String name : given.names()) {
      if (!asked.contains(name)) {
        String advice = asked.isEmpty() ? "remove it" : Spelling.advice(name, asked);
        throw given.error(name, "is not read by the model's constructor; " + advice);
      }
    }
    boolean isContinuous = first instanceof ContinuousModel;
    return new JavaModel(
        type, Map.copyOf(values), Set.copyOf(asked), dimension, isContinuous, Bounds.NONE);
  }

  /** A guess. A map is taken to cost as much as a Runge-Kutta step of a simple equation. */
  @Override
  public double operations() {
    return (isContinuous ? 3.0 : 29.0) * dimension;
  }

  @Override
  public Optional<VectorField> withParameter(String key, double value) {
    String name = ModelKeys.parameterName(key);
    if (!asked.contains(name)
        || Double.isNaN(TextValues.number(values.getOrDefault(name, 0).toString()))) {
      return Optional.empty();
    }
    Map<String, Object> changed = new HashMap<>(values);
    changed.put(name, value);
    return Optional.of(
        new JavaModel(type, Map.copyOf(changed), asked, dimension, isContinuous, bounds));
  }

  @Override
  public VectorField evaluatedWithin(Bounds limits) {
    return new JavaModel(type, values, asked, dimension, isContinuous, limits);
  }

  @Override
  public void rates(double[] state, double time, double[] result) {
    UserModel model = type.instance(values);
    Arrays.fill(result, 0);
    try {
      if (model instanceof ContinuousModel continuous) {
        continuous.rates(state, time, result);
      } else {
        ((DiscreteModel) model).next(state, time, result);
      }
    } catch (Exception | LinkageError | AssertionError | StackOverflowError e) {
      throw type.failure(e, 0, time);
    }
  }

  @Override
  public void rates(double[][] states, double time, double[][] results) {
    UserModel model = type.instance(values);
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
      throw type.failure(e, failingMember(states, time), time);
    }
  }

  /** The first member that fails on its own, if any does. */
  private int failingMember(double[][] states, double time) {
    for (int member = 0; member < states[0].length; member++) {
      try {
        rates(Rows.column(states, member), time, new double[states.length]);
      } catch (ModelException e) {
        return member;
      }
    }
    return ModelException.UNKNOWN;
  }

  @Override
  public void tangent(double[] state, double time, double[][] perturbations, double[][] results) {
    if (!(type.instance(values) instanceof Tangent model)) {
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
      if (isSingularAtBound(state, result)) {
        jacobian(state, time).tangent(perturbations, results);
        return;
      }
      for (int i = 0; i < dimension; i++) {
        results[i][column] = result[i];
      }
    }
  }

  @Override
  public void adjoint(double[] state, double time, double[] gradient, double[] result) {
    UserModel model = type.instance(values);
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
    }
    if (!(model instanceof Adjoint || model instanceof Tangent)
        || isSingularAtBound(state, result)) {
      jacobian(state, time).adjoint(gradient, result);
    }
  }

  /**
   * The user's derivative may be infinite on a bound, as a root's is at 0, where a difference is
   * not.
   */
  private boolean isSingularAtBound(double[] state, double[] product) {
    return !bounds.isEmpty()
        && !Vectors.isFinite(product)
        && IntStream.range(0, dimension).anyMatch(i -> bounds.inwardSign(i, state[i]) != 0);
  }

  private void multiply(
      Tangent product, double[] state, double time, double[] vector, double[] result) {
    Arrays.fill(result, 0);
    try {
      product.tangent(state, time, vector, result);
    } catch (Exception | LinkageError | AssertionError | StackOverflowError e) {
      throw type.failure(e, ModelException.UNKNOWN, time).withSubject("its derivatives");
    }
  }

  private NumericalJacobian jacobian(double[] state, double time) {
    return new NumericalJacobian((states, results) -> rates(states, time, results), state, bounds);
  }
}
